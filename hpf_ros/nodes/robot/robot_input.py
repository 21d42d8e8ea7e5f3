"""A robot's state, put together from the topics that its bridge or the simulator publishes."""

from collections.abc import Callable, Sequence
from typing import Any

from hpf_control import RobotState
from hpf_core.errors import InputError
from hpf_model import Model
from hpf_ros.messages import cdr, payloads, topics
from hpf_ros.runtime.latest import Latest
from hpf_ros.runtime.node import HpfNode

_SKEW = 5_000_000  # [ns]: inputs whose stamps are this close are of one instant


class RobotInput:
    """Calls `ready` once for each joint state: when the other inputs have caught up with it, or
    else when the next one comes.
    """

    def __init__(
        self,
        node: HpfNode[Any],
        sensors: Sequence[str],
        ready: Callable[[int], None],
        *,
        floating: bool,
    ) -> None:
        self._ready = ready
        self._waiting = False  # whether the last joint state has yet to be announced
        self._joints = Latest(node, topics.JOINT_STATES.newest(), self._on_joints)
        self._base = Latest(node, topics.BASE.newest(), self._on_other) if floating else None
        self._wrenches = {
            link: Latest(node, topics.measured_wrench(link).newest(), self._on_other)
            for link in sensors
        }
        self._others = list(self._wrenches.values())
        if self._base:
            self._others.append(self._base)
        self._origin = node.now()  # so that seconds keep their precision

    @property
    def stamp(self) -> int:
        return self._joints.stamp

    def check(self, max_age: float) -> None:
        """Raise if an input is silent, or is stamped long before the joint state."""
        for latest in (self._joints, *self._others):
            if latest.pulse.age > max_age:
                raise InputError(f"no data on {latest.topic.name}")
            if abs(self.stamp - latest.stamp) > max_age * cdr.NANOSECONDS:
                raise InputError(f"the stamps on {latest.topic.name} are stale")

    def state(self, model: Model) -> RobotState:
        stamp, (positions, velocities) = payloads.decode_joints(
            self._joints.data, model.dof_names, "position", "velocity"
        )
        seconds = (stamp - self._origin) / cdr.NANOSECONDS
        wrenches = {}
        for link, latest in self._wrenches.items():
            _, wrenches[link] = payloads.decode_wrench(latest.data)
        if not self._base:
            return RobotState(seconds, positions, velocities, wrenches=wrenches)
        _, base = payloads.decode_base(self._base.data)
        return RobotState(seconds, positions, velocities, *base, wrenches=wrenches)

    def _on_joints(self) -> None:
        overdue = self._waiting
        self._waiting = True
        self._on_other(overdue=overdue)

    def _on_other(self, *, overdue: bool = False) -> None:
        caught_up = all(one.stamp > self.stamp - _SKEW for one in self._others)
        if self._waiting and (overdue or caught_up):
            self._waiting = not caught_up  # an input that lags now will lag next time too
            self._ready(self.stamp)
