"""A robot's state, put together from the topics that its bridge or the simulator publishes."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from hpf_control import RobotState
from hpf_core.errors import InputError
from hpf_model import Model, parse_model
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
        self._ready, self._waiting = ready, False
        self._joints = Latest(node, topics.JOINT_STATES.newest(), self._on_joints)
        self._base = Latest(node, topics.BASE.newest(), self._on_other) if floating else None
        self._wrenches = {
            link: Latest(node, topics.measured_wrench(link).newest(), self._on_other)
            for link in sensors
        }
        self._others = [*self._wrenches.values(), *filter(None, [self._base])]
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
        base = payloads.decode_base(self._base.data)[1:] if self._base else ()
        wrenches = {
            link: payloads.decode_wrench(one.data)[1] for link, one in self._wrenches.items()
        }
        state = RobotState((stamp - self._origin) / cdr.NANOSECONDS, positions, velocities, *base)
        return dataclasses.replace(state, wrenches=wrenches)

    def _on_joints(self) -> None:
        overdue, self._waiting = self._waiting, True
        self._on_other(overdue=overdue)

    def _on_other(self, *, overdue: bool = False) -> None:
        caught_up = all(one.stamp > self.stamp - _SKEW for one in self._others)
        if self._waiting and (overdue or caught_up):
            self._waiting = not caught_up  # an input that lags now will lag next time too
            self._ready(self.stamp)


class PartnerInput:
    """The latest that is known of a partner, on the topics that hpf publishes for a person."""

    def __init__(self, node: HpfNode[Any], namespace: str) -> None:
        self.model: Model | None = None
        self._description = topics.ROBOT_DESCRIPTION.under(namespace)
        wanted = topics.JOINT_STATES, topics.BASE, topics.JOINT_TORQUES
        self._inputs = [Latest(node, topic.under(namespace).newest()) for topic in wanted]
        node.subscribe(self._description, self._on_model)

    def check(self, max_age: float) -> None:
        if self.model is None:
            raise InputError(f"no data on {self._description.name}")
        for latest in self._inputs:
            if latest.pulse.age > max_age:
                raise InputError(f"no data on {latest.topic.name}")

    def state(self, model: Model) -> RobotState:
        joints, base, torques = (latest.data for latest in self._inputs)
        positions, velocities = payloads.decode_joints(
            joints, model.dof_names, "position", "velocity"
        )[1]
        (efforts,) = payloads.decode_joints(torques, model.dof_names, "effort")[1]
        pose = payloads.decode_base(base)[1:]
        return RobotState(0.0, positions, velocities, *pose, joint_torques=np.asarray(efforts))

    def _on_model(self, data: bytes) -> None:
        self.model = parse_model(payloads.decode_text(data))
