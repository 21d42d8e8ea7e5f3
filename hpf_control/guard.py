"""What stands between a controller and a robot."""

import math

import numpy as np

from hpf_control.types import Command, Controller, RobotState
from hpf_core.arrays import Array
from hpf_core.errors import HpfError

_HOLD_DAMPING = 0.5  # [N m s/rad]


class Guard:
    """After a fault it gives the last good torques, damping, and a pose for the robot's servos."""

    def __init__(self, controller: Controller, longest_step: float = math.inf) -> None:
        """A longer time [s] between two states is a fault."""
        self._longest_step = longest_step
        self.controller = controller
        self.fault = ""
        joints = controller.model.dofs
        self._limits = np.array([joint.effort_limit for joint in joints])
        self._lower = np.array([joint.lower for joint in joints])
        self._upper = np.array([joint.upper for joint in joints])
        self._torques: Array = np.zeros(len(self._limits))
        self._pose: Array | None = None
        self._time = -np.inf

    def step(self, state: RobotState) -> Command:
        if not state.is_finite():
            self.trip("the robot's state is NaN or infinite")
        elif not state.time > self._time:
            self.trip("the robot's stamps do not advance")
        elif self._pose is not None and state.time - self._time > self._longest_step:
            self.trip("the robot's stamps jump")
        if not self.fault:
            self._pose = state.joint_positions.clip(self._lower, self._upper)
            self._time = state.time
            try:
                command = self.controller.step(state)
                if np.isfinite(command.torques).all():
                    self._torques = command.torques.clip(-self._limits, self._limits)
                    return Command(self._torques, command.signals)
                self.trip("the torques are NaN or infinite")
            except (HpfError, np.linalg.LinAlgError) as error:
                self.trip(str(error))
        return self.hold(state.joint_velocities)

    def trip(self, fault: str) -> None:
        """Hold from now on. The first fault is the one that is reported."""
        self.fault = self.fault or fault

    def hold(self, joint_velocities: Array | float = 0.0) -> Command:
        damping = _HOLD_DAMPING * np.nan_to_num(joint_velocities, posinf=0, neginf=0)
        torques = (self._torques - damping).clip(-self._limits, self._limits)
        return Command(torques, hold=self._pose)
