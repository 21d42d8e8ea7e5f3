"""A person's inputs and results into a rosbag2."""

import dataclasses
import functools
import queue
import threading
import time
from pathlib import Path
from typing import Any

from hpf_core.errors import InputError
from hpf_model.anatomy import CONTACT_LINKS
from hpf_ros.bags.recordings import Timed
from hpf_ros.bags.writer import BagWriter
from hpf_ros.messages import topics
from hpf_ros.messages.scene import SCENE_RATE, Scene
from hpf_ros.messages.topics import Topic
from hpf_ros.nodes.human.settings import RecorderSettings
from hpf_ros.runtime.health import Health, Level
from hpf_ros.runtime.node import HpfNode
from hpf_ros.runtime.scene_follower import SceneFollower
from hpf_ros.runtime.warm_up import warm_up_scene

_FLUSH_PERIOD = 0.25  # [s]
_WRITE_PERIOD = 0.02  # [s]
_MOST_WAITING = 50_000  # messages: some seconds of a stalled disk
_RECORDED = (
    topics.SUIT_SEGMENTS,
    topics.SUIT_SKELETON,
    topics.SUIT_UNTRACKED,
    topics.CALIBRATION,
    topics.ROBOT_DESCRIPTION,
    topics.JOINT_STATES,
    topics.BASE,
    topics.JOINT_TORQUES,
    topics.JOINT_EFFORTS,
    *map(topics.estimated_wrench, CONTACT_LINKS),
    topics.FORCE_SOURCE,
    topics.MARKERS,
    topics.DIAGNOSTICS,
)


class RecorderNode(HpfNode[RecorderSettings]):
    """It computes /tf itself, so that a bag has it whether or not tf2 is installed."""

    NAME = "recorder"
    SETTINGS = RecorderSettings

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        settings = self.settings
        warm_up_scene()
        self._bag = BagWriter(Path(settings.folder))
        self._queue: queue.Queue[Timed] = queue.Queue(_MOST_WAITING)
        self._early: dict[Topic, bytes] = {}  # latched before the clock began
        self._stopping = threading.Event()
        self._written = 0
        measured = (
            *map(topics.measured_wrench, settings.links),
            *map(topics.sensor, settings.sensors),
        )
        for topic in (*_RECORDED, *measured):
            named = dataclasses.replace(topic, name=self.resolve_topic_name(topic.name))
            self.subscribe(topic, functools.partial(self._record, named))
        self._follower = SceneFollower(self, lambda model: Scene(model, self.get_namespace()))
        self.every(1 / SCENE_RATE, self._record_transforms)
        self._thread = threading.Thread(target=self._write, daemon=True)

    def start(self) -> None:
        super().start()
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def diagnose(self) -> Health:
        return Health(Level.OK, f"recording to {self.settings.folder}", {"messages": self._written})

    def _record(self, topic: Topic, data: bytes) -> None:
        if not (now := self.now()):  # simulated time has not begun
            if topic.latched:
                self._early[topic] = data
            return
        try:
            while self._early:
                self._queue.put_nowait((now, *self._early.popitem()))
            self._queue.put_nowait((now, topic, data))
        except queue.Full:
            self.fault("the disk is too slow, and messages are being lost")

    def _record_transforms(self) -> None:
        if posed := self._follower.update():
            stamp, scene = posed
            self._record(topics.TF, scene.transforms(stamp))

    def _write(self) -> None:
        flushed = time.monotonic()
        stopping = False
        try:
            while not stopping:
                stopping = self._stopping.wait(_WRITE_PERIOD)
                for _ in range(self._queue.qsize()):
                    now, topic, data = self._queue.get()
                    self._bag.write(topic, now, data)
                    self._written += 1
                if time.monotonic() - flushed > _FLUSH_PERIOD:
                    flushed = time.monotonic()
                    self._bag.flush()
            self._bag.close()
        except OSError as error:
            cause = f"the recording stopped: {error.strerror}"
            self.failure = InputError(cause, file=self.settings.folder)
        finally:
            self.finished = True


NODE = RecorderNode
main = RecorderNode.main
