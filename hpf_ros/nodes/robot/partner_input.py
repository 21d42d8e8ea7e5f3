"""A partner's state, from the topics of its namespace."""

from typing import Any

import numpy as np

from hpf_control import RobotState
from hpf_core.errors import InputError
from hpf_model import Model, parse_model
from hpf_ros.messages import payloads, topics
from hpf_ros.runtime.latest import Latest
from hpf_ros.runtime.node import HpfNode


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
        joints, odometry, torques = (latest.data for latest in self._inputs)
        _, (positions, velocities) = payloads.decode_joints(
            joints, model.dof_names, "position", "velocity"
        )
        _, (efforts,) = payloads.decode_joints(torques, model.dof_names, "effort")
        _, base = payloads.decode_base(odometry)
        return RobotState(0.0, positions, velocities, *base, joint_torques=np.asarray(efforts))

    def _on_model(self, data: bytes) -> None:
        self.model = parse_model(payloads.decode_text(data))
