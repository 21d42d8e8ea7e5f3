"""Xsens MVN's network stream as suit/segments and suit/skeleton."""

import threading
from typing import Any

from hpf_core.errors import InputError
from hpf_ros.messages import cdr, payloads, topics
from hpf_ros.nodes.human.settings import DriverSettings
from hpf_ros.runtime.addresses import LOOPBACK
from hpf_ros.runtime.health import SILENCE, Health, Level, Pulse
from hpf_ros.runtime.node import HpfNode
from hpf_wearables.mvn.decoder import MvnDecoder
from hpf_wearables.mvn.receiver import Receiver

_PREAMBLE = 10  # datagrams of scale and metadata that may come before a pose
_POLL = 0.1  # [s] between looks at whether to stop


class XsensDriverNode(HpfNode[DriverSettings]):
    NAME = "xsens_driver"
    SETTINGS = DriverSettings

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        settings = self.settings
        self._receiver = Receiver(settings.listen, settings.port, sender=settings.sender)
        self._decoder = MvnDecoder(character=settings.character)
        self._publish_segments = self.publisher(topics.SUIT_SEGMENTS)
        self._publish_skeleton = self.publisher(topics.SUIT_SKELETON)
        self._datagrams = Pulse()
        self._samples = Pulse()
        self._skeleton = b""
        self._origin = self.now()
        self._stopping = False
        self._since_pose = 0
        self._thread = threading.Thread(target=self._listen, daemon=True)

    def start(self) -> None:
        super().start()
        self._thread.start()

    def stop(self) -> None:
        self._stopping = True
        self._thread.join()
        self._receiver.close()

    def diagnose(self) -> Health:
        decoder = self._decoder
        settings = self.settings
        where = f"{settings.listen}:{settings.port}"
        values = {
            "samples": self._samples.count,
            "skipped": decoder.frames.skipped,
            "types": " ".join(f"{kind:02d}" for kind in sorted(decoder.kinds)),
            "character": decoder.metadata.get("name", settings.character),
        }
        if self._samples.age < SILENCE:
            return Health(Level.OK, f"receiving on {where}", values)
        if self._datagrams.age < SILENCE and self._since_pose > _PREAMBLE:
            others = sorted(decoder.characters - {settings.character})
            advice = "tick Position + Orientation (Quaternion) in MVN's Network Streamer"
            if others and settings.character not in decoder.characters:
                advice = f"MVN sends character {others[0]}, so use --character {others[0]}"
            return Health(Level.ERROR, f"no poses among the data on {where}: {advice}", values)
        advice = "start MVN's Network Streamer, and check its address, its port and the firewall"
        if self._receiver.refused:
            advice = f"{self._receiver.refused} is ignored, because --sender is {settings.sender}"
        elif settings.listen == LOOPBACK:
            advice = "use --listen for a suit on another computer"
        return Health(Level.ERROR, f"no data on {where}: {advice}", values)

    def _listen(self) -> None:
        try:
            while not self._stopping:
                for data, age in self._receiver.receive(timeout=_POLL):
                    self._datagrams.beat()
                    self._since_pose += 1
                    try:
                        self._receive(data, age)
                    except InputError as error:
                        self.fault(f"dropped data: {error}")
        finally:
            self.finished = True

    def _receive(self, data: bytes, age: int) -> None:
        known = self._decoder.skeleton
        now = self.now()
        arrival = (now - age - self._origin) / cdr.NANOSECONDS
        for sample in self._decoder.step(data, arrival):
            stamp = self._origin + round(sample.time * cdr.NANOSECONDS)
            self._publish_segments(payloads.encode_segments(stamp, sample))
            self._samples.beat()
            self._since_pose = 0
        skeleton = self._decoder.skeleton
        if skeleton is not None and skeleton is not known:
            # MVN repeats the scale. Only a change is news.
            content = payloads.encode_skeleton(0, skeleton)
            if content != self._skeleton:
                self._skeleton = content
                self._publish_skeleton(payloads.encode_skeleton(now, skeleton))


NODE = XsensDriverNode
main = XsensDriverNode.main
