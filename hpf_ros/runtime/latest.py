"""For nodes that look on: the latest of what the estimating nodes have published."""

from collections.abc import Callable
from typing import Any

from hpf_model import Model, parse_model
from hpf_ros.messages import payloads, topics
from hpf_ros.messages.scene import Scene
from hpf_ros.messages.topics import Topic
from hpf_ros.runtime.health import Pulse
from hpf_ros.runtime.node import HpfNode

_FRESH = 0.25  # [s]


class Latest:
    """A topic's last message. It is decoded only when someone looks."""

    def __init__(
        self, node: HpfNode[Any], topic: Topic, then: Callable[[], None] = lambda: None
    ) -> None:
        self.topic, self.pulse, self.data, self.stamp, self._then = topic, Pulse(), b"", 0, then
        node.subscribe(topic, self._receive)

    @property
    def fresh(self) -> bytes | None:
        return self.data if self.pulse.age < _FRESH else None

    def _receive(self, data: bytes) -> None:
        self.stamp, self.data = payloads.peek_stamp(data), data
        self.pulse.beat()
        self._then()


class Polled:
    """The same for a node that looks at a steady rate, far below the topic's."""

    def __init__(self, node: HpfNode[Any], topic: Topic) -> None:
        self.pulse, self._data, self._take = Pulse(), b"", node.poller(topic)

    def look(self) -> bytes | None:
        """The last message, if it is fresh. Its age counts from the look that found it."""
        if data := self._take():
            self._data = data
            self.pulse.beat()
        return self._data if self.pulse.age < _FRESH else None


class SceneFollower:
    """Keeps a `Scene` at the published model and pose."""

    def __init__(self, node: HpfNode[Any], new_scene: Callable[[Model], Scene]) -> None:
        self.scene: Scene | None = None
        self.shift = (0.0, 0.0, 0.0)
        self.joints, self._base = Polled(node, topics.JOINT_STATES), Polled(node, topics.BASE)
        self._new_scene, self._shown = new_scene, 0
        node.subscribe(topics.ROBOT_DESCRIPTION, self._on_model)

    def update(self) -> tuple[int, Scene] | None:
        """The stamp and the posed scene, if there is a pose that has not been handed out yet."""
        joints, base, count = self.joints.look(), self._base.look(), self.joints.pulse.count
        if self.scene is None or joints is None or base is None or count == self._shown:
            return None
        self._shown = count
        stamp, (positions,) = payloads.decode_joints(joints, self.scene.model.dof_names, "position")
        _, position, orientation, _ = payloads.decode_base(base)
        self.scene.place(position + self.shift, orientation, positions)
        return stamp, self.scene

    def _on_model(self, data: bytes) -> None:
        self.scene = self._new_scene(parse_model(payloads.decode_text(data)))
