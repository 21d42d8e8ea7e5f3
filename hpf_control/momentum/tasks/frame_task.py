"""A frame, such as a foot in the air, follows a moving position with a given orientation."""

import numpy as np

from hpf_control.momentum.tasks.task import acceleration_error
from hpf_control.momentum.unknowns import Affine, Unknowns
from hpf_control.robot import JOINTS, Contact, Robot, orientation_error, without_turning
from hpf_control.spring import Spring
from hpf_control.trajectories import Point
from hpf_core.arrays import Array, Mask


class FrameTask:
    """J dv/dt + (dJ/dt) v = a + K e + D (u - J v), in world axes.

    u and a are the goal's velocity and acceleration, and e = (p_goal - p, log(R_goal R^T)).
    """

    def __init__(
        self,
        robot: Robot,
        frame: Contact,
        motion: Point,
        W_R_goal: Array,
        *,
        spring: Spring,
        weights: Array,
        joints: Mask | None = None,
    ) -> None:
        """With `joints`, only those serve the task: neither the base nor any other joint does."""
        goal, velocity, acceleration = motion
        position, W_R_frame = robot.pose(frame)
        self.jacobian, drift = robot.jacobian(frame)
        self.pose_error = np.concatenate([goal - position, orientation_error(W_R_goal, W_R_frame)])
        self.speed_error = without_turning(velocity) - self.jacobian @ robot.velocity
        wanted = without_turning(acceleration) + spring.pull(self.pose_error, self.speed_error)
        self._target = wanted - drift
        self._weights = weights
        self._joints = joints

    def error(self, unknowns: Unknowns) -> Affine:
        jacobian = self.jacobian
        if self._joints is not None:
            jacobian = np.zeros_like(self.jacobian)
            jacobian[:, JOINTS] = self.jacobian[:, JOINTS] * self._joints
        return acceleration_error(unknowns, jacobian, self._target, self._weights)
