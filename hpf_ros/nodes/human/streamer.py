"""A stand-in for the hardware: MVN's datagrams, and the shoes' wrenches beside them."""

import heapq
import tempfile
from collections.abc import Iterator
from typing import Any

from hpf_dynamics import read_forces
from hpf_ros.bags.recordings import wrench_messages
from hpf_ros.messages import cdr, topics
from hpf_ros.nodes.human.settings import StreamerSettings
from hpf_ros.runtime.pacing import PacedNode
from hpf_wearables import read_motion
from hpf_wearables.mvn import sender


class StreamerNode(PacedNode[StreamerSettings]):
    NAME, SETTINGS = "streamer", StreamerSettings
    CATCH_UP = float("inf")  # the stamps are set ahead, so the schedule must hold

    def start(self) -> None:
        motion: Any = self.settings.motion
        forces: Any = self.settings.forces
        with tempfile.TemporaryDirectory() as folder:
            if motion is None:
                from hpf_wearables.synthetic import synthetic_trial

                motion, *forces = synthetic_trial().write(folder)
            self._recording = read_motion(motion)
            self._forces = list(read_forces(self._recording, *forces).values())
        played = (topics.measured_wrench(series.link) for series in self._forces)
        self._publish = {topic: self.publisher(topic) for topic in played}
        self.begin(self.settings.wait_for)

    def play(self) -> None:
        send = sender.connect(self.settings.to, tcp=self.settings.tcp)
        while True:
            suit = (
                (time, (send, data)) for time, data in sender.recording_datagrams(self._recording)
            )
            shoes = self._shoe_messages(self.now())
            for deliver, data in self.paced(heapq.merge(*shoes, suit, key=lambda item: item[0])):
                deliver(data)
            if not self.settings.loop or self.pause(sender.LOOP_PAUSE):
                return

    def _shoe_messages(self, start: int) -> Iterator[Iterator[tuple[float, Any]]]:
        for series in self._forces:
            found = wrench_messages(series, start, self._recording.time[-1], self.get_namespace())
            yield (
                (max(stamp - start, 0) / cdr.NANOSECONDS, (self._publish[topic], data))
                for stamp, topic, data in found
            )


NODE, main = StreamerNode, StreamerNode.main
