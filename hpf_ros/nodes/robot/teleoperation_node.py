"""What the balancing and the walking node share: an operator, and the hands."""

import dataclasses
from typing import Any, TypeVar

from hpf_control import Command, RobotState, presets
from hpf_control.trajectories import MinimumJerkFilter
from hpf_ros.messages import payloads, topics
from hpf_ros.nodes.robot.controller_node import ControlledRobot, ControllerNode
from hpf_ros.nodes.robot.operator_input import OperatorInput
from hpf_ros.nodes.robot.settings import TeleoperationSettings
from hpf_ros.runtime.health import Health, Level

S = TypeVar("S", bound=TeleoperationSettings)
_GRASP_TIME = 0.4  # [s]
_LONGEST_STEP = 0.05  # [s]


class TeleoperationNode(ControllerNode[S]):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._operator = OperatorInput(self, self.model.dof_names, self.settings.devices)
        self._grasps = self._operator.grasps
        self._time = 0.0
        self._hands = MinimumJerkFilter(self._grasps, _GRASP_TIME)
        self._publish_hands = self.publisher(topics.HAND_REFERENCES)

    def controlled_robot(self) -> ControlledRobot:
        feet = tuple(foot.link for foot in presets.ICUB.feet)
        return ControlledRobot(presets.icub(), feet, floating=True)

    def completed(self, state: RobotState) -> RobotState:
        """Without an operator the hands stay as they are, so that nothing is dropped."""
        operator = self._operator.read()
        dt = min(max(state.time - self._time, 0), _LONGEST_STEP)
        self._time = state.time
        if operator:
            self._grasps = self._operator.grasps
        smoothed, *_ = self._hands.step(self._grasps, dt)
        closure = smoothed.clip(0, 1)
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
