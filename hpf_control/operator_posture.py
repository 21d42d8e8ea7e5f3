"""The operator's posture as a reference that is smooth, in range, and safe to lose."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from hpf_control.biped import WholeBody
from hpf_control.robot import Contact
from hpf_control.trajectories import MinimumJerkFilter, Point, minimum_jerk
from hpf_control.types import Operator, RobotState
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_LIMIT_MARGIN = 0.03  # [rad]
_LIGHT_SPEED, _HEAVY_SPEED = 6.0, 2.0  # [rad/s] at most: of arms and neck, and of legs and trunk


@dataclass(frozen=True, kw_only=True)
class FollowingParameters(Parameters):
    smoothing: float = parameter(
        0.2, "Minimum-jerk time of the joint references [s]", at_least=0.02
    )
    engaging: float = parameter(
        1.5, "To ease from the held posture into the operator's [s]", above=0
    )


class PostureFollower:
    """Without an operator it stays where it is. A headset overrides the neck."""

    def __init__(self, body: WholeBody, parameters: FollowingParameters) -> None:
        robot, self._parameters = body.robot, parameters
        self._neck = list(map(robot.model.dof_index, body.biped.neck))
        self._neck_rest = body.standing[self._neck]
        robot.update(RobotState(0, body.standing, 0 * body.standing))
        axes = robot.jacobian(Contact(body.biped.head))[0][3:, 6:][:, self._neck]
        axes = robot.pose(body.biped.feet[0])[1].T @ axes  # x forward, z up
        self._neck_signs = np.array([1, 1, np.sign(np.linalg.det(axes))])
        self._neck_frame = Rotation.from_matrix(axes * self._neck_signs)
        self._range = robot.lower + _LIMIT_MARGIN, robot.upper - _LIMIT_MARGIN
        self._speeds = np.where(body.arms | body.neck, _LIGHT_SPEED, _HEAVY_SPEED)
        self.start(body.standing)

    def start(self, posture: Array) -> None:
        self._goal = self._held = posture
        self._filter, self._engaged = MinimumJerkFilter(posture, self._parameters.smoothing), 0.0
        self._headset = False

    def step(
        self, dt: float, operator: Operator | None, rest: Array, gains: Array | float
    ) -> Point:
        """A joint with gain 1 follows the operator, and one with gain 0 goes to `rest`."""
        headset = operator is not None and operator.head is not None
        if operator is None or headset != self._headset:
            self._held, self._engaged, self._headset = self._goal, 0.0, headset
        if operator is not None:
            goal = operator.joint_positions.copy()
            if headset:
                turn = self._neck_frame.inv() * Rotation.from_quat(operator.head) * self._neck_frame
                goal[self._neck] = self._neck_rest + self._neck_signs * turn.as_euler("XYZ")
            self._engaged += dt / self._parameters.engaging
            share = minimum_jerk(self._engaged)[0]
            change = self._held + share * (np.clip(goal, *self._range) - self._held) - self._goal
            self._goal = self._goal + change.clip(-dt * self._speeds, dt * self._speeds)
        return self._filter.step(rest + gains * (self._goal - rest), dt)
