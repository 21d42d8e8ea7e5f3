"""A bag's or a recording's inputs on their topics, with their stamps, and /clock."""

import itertools
from collections.abc import Iterator
from pathlib import Path

from hpf_core.errors import InputError
from hpf_dynamics import read_forces
from hpf_ros.bags import recordings
from hpf_ros.bags.reader import Bag, is_bag
from hpf_ros.bags.recordings import Timed
from hpf_ros.messages import cdr, topics
from hpf_ros.nodes.human.settings import PlayerSettings
from hpf_ros.runtime.pacing import PacedNode
from hpf_wearables import read_motion

_CLOCK_STEP = cdr.NANOSECONDS // 100
_AFTER_LATCHED = 0.25  # [s] for a node to rebuild its model, so that no sample can race it


class PlayerNode(PacedNode[PlayerSettings]):
    """Recorded results are not played: the graph computes them anew."""

    NAME, SETTINGS = "player", PlayerSettings

    def start(self) -> None:
        settings, path = self.settings, Path(self.settings.source)
        played = [topics.SUIT_SKELETON, topics.SUIT_SEGMENTS, *map(topics.sensor, settings.sensors)]
        self._bag = Bag(path, self.get_namespace()) if is_bag(path) else None
        if self._bag:
            if settings.forces:
                raise InputError("a bag has its own forces", remedy="Leave --forces out.")
            links, warnings = recordings.measured_links(self._bag), tuple(self._bag.warnings)
        else:
            self._recording, self._start = read_motion(path), self.now()
            self._forces = list(read_forces(self._recording, *settings.forces).values())
            links, warnings = (
                tuple(series.link for series in self._forces),
                self._recording.warnings,
            )
        for warning in warnings:
            self.get_logger().warning(warning)
        self._topics = {
            topic.name: topic for topic in (*played, *map(topics.measured_wrench, links))
        }
        self._topics[topics.CALIBRATION.name] = topics.SUIT_CALIBRATION
        self._publish = {t: self.publisher(t) for t in (topics.CLOCK, *self._topics.values())}
        self.begin(settings.wait_for)

    def play(self) -> None:
        latched: dict[topics.Topic, bytes] = {}
        for _ in itertools.count() if self.settings.loop else [0]:
            clock, speed = 0, self.settings.rate * cdr.NANOSECONDS
            for time, topic, data in self.paced((m[0] / speed, m) for m in self._messages()):
                if time - clock >= _CLOCK_STEP:
                    clock, now = time, {"clock": divmod(time, cdr.NANOSECONDS)}
                    self._publish[topics.CLOCK](cdr.serialize(topics.CLOCK.kind, now))
                if not topic.latched:
                    self._publish[topic](data)
                elif latched.get(topic) != data:
                    latched[topic] = data
                    self._publish[topic](data)
                    self.pause(_AFTER_LATCHED)
            if self.pause(0):
                return

    def _messages(self) -> Iterator[Timed]:
        if self._bag:
            found = self._bag.messages(self._topics)
            return ((time, self._topics[name], data) for time, name, data in found)
        start, end, namespace = self._start, self._recording.time[-1], self.get_namespace()
        forces = (recordings.wrench_messages(s, start, end, namespace) for s in self._forces)
        return recordings.in_order(*forces, recordings.suit_messages(self._recording, start))


NODE, main = PlayerNode, PlayerNode.main
