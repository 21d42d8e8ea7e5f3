"""What the balancing and the walking node share: an operator, and the hands."""

import dataclasses
from typing import TypeVar

from hpf_control import Command, RobotState, presets
from hpf_control.trajectories import MinimumJerkFilter
from hpf_ros.messages import payloads, topics
from hpf_ros.nodes.robot.controller_node import ControllerNode
from hpf_ros.nodes.robot.operator_input import OperatorInput
from hpf_ros.nodes.robot.settings import TeleoperationSettings
from hpf_ros.runtime.health import Health, Level

S = TypeVar("S", bound=TeleoperationSettings)
_GRASP_TIME, _LONGEST_STEP = 0.4, 0.05  # [s]


class TeleoperationNode(ControllerNode[S]):
    def start(self) -> None:
        model = presets.icub()
        self._operator = OperatorInput(self, model.dof_names, self.settings.devices)
        self._grasps, self._time = self._operator.grasps, 0.0
        self._hands = MinimumJerkFilter(self._grasps, _GRASP_TIME)
        self._publish_hands = self.publisher(topics.HAND_REFERENCES)
        self.control(model, tuple(foot.link for foot in presets.ICUB.feet), floating=True)

    def completed(self, state: RobotState) -> RobotState:
        """Without an operator the hands stay as they are, so that nothing is dropped."""
        operator = self._operator.read()
        dt, self._time = min(max(state.time - self._time, 0), _LONGEST_STEP), state.time
        self._grasps = self._operator.grasps if operator else self._grasps
        closure = self._hands.step(self._grasps, dt)[0].clip(0, 1)
        self._publish_hands(
            payloads.encode_joints(self._input.stamp, ("left", "right"), position=closure)
        )
        return dataclasses.replace(state, operator=operator)

    def running(self, command: Command) -> Health:
        if absence := self._operator.absence:
            return Health(Level.WARN, f"standing and holding: {absence}")
        if command.signals.get("clamped"):
            return Health(Level.WARN, "the velocity is beyond the robot's ability, and is clamped")
        return Health(Level.OK, "following")
