"""The whole-body layer that balancing and walking share: tasks in, torques out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_control.momentum import MomentumControl, MomentumParameters, Objective
from hpf_control.robot import Contact, Robot, orientation_error
from hpf_control.trajectories import Point
from hpf_control.types import RobotState
from hpf_control.weighing import Weighing
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_model import Model

# Stiffness [1/s^2] and damping [1/s] of each task.
_HEIGHT, _FOOT, _PELVIS, _POSTURE = (80.0, 16.0), (400.0, 36.0), (120.0, 20.0), (100.0, 18.0)
_MOMENTUM_WEIGHTS = np.array([200.0, 200.0, 15.0, 2.0, 2.0, 2.0])
_SPIN_DAMPING = 5.0  # [1/s] on the angular momentum
_MOST_POSTURE = 25.0  # [rad/s^2], so that no posture can outweigh balance
# [N m/rad], [N m s/rad]. Light links need springs: their inertia turns no gain into enough torque.
_LIMB_SPRING, _ANKLE_SPRING = (4.0, 0.3), (10.0, 0.4)
_WEIGHING_TIME = 0.8  # [s]


@dataclass(frozen=True, kw_only=True)
class Biped:
    """What the controllers need to know of a humanoid, beside its URDF. Left comes first."""

    feet: tuple[Contact, Contact]
    standing: Mapping[str, float]  # with bent knees and level soles
    legs: tuple[tuple[str, ...], tuple[str, ...]]  # from the hip down
    arms: tuple[str, ...]
    neck: tuple[str, str, str]  # from the chest up, with perpendicular axes
    head: str


@dataclass(frozen=True, eq=False, slots=True)
class Swing:
    """Where a foot in the air is to be, in the world."""

    side: int
    motion: Point
    orientation: Array  # W_R_sole
    leg_only: bool = False  # a goal out of the leg's reach must not drag the body along


class WholeBody:
    """`update` sets the state. The robot weighs itself with its feet, and scales its torques."""

    def __init__(self, model: Model, biped: Biped, momentum: MomentumParameters | None) -> None:
        self.robot, self.biped = Robot(model, floating=True), biped
        self.standing = self.robot.posture(biped.standing)
        self.legs = np.array([np.isin(model.dof_names, leg) for leg in biped.legs])
        self.arms, self.neck = (np.isin(model.dof_names, part) for part in (biped.arms, biped.neck))
        self._control, self._pelvis = MomentumControl(self.robot, momentum), Contact(model.root)
        self.robot.update(RobotState(0, self.standing, 0 * self.standing))
        sole, B_R_sole = self.robot.pose(biped.feet[0])
        self.height = float((self.robot.com - sole) @ B_R_sole[:, 2])  # [m], of the centre of mass
        self._upright, self._time, self._weighing = B_R_sole.T, math.nan, Weighing(_WEIGHING_TIME)

    def update(self, state: RobotState) -> float:
        """Returns the time [s] since the last state."""
        robot, dt = self.robot.update(state), float(np.nan_to_num(state.time - self._time))
        if math.isnan(self._time):
            (left, left_axes), (right, right_axes) = map(robot.pose, self.biped.feet)
            if abs(left[2] - right[2]) > 0.02 or min(left_axes[2, 2], right_axes[2, 2]) < 0.99:
                raise InputError("the robot is not standing on both feet")
        self._time, (self._matrix, self._drift) = state.time, robot.momentum()
        self._momentum = self._matrix @ robot.velocity
        self.com_velocity = self._momentum[:3]
        load = sum(robot.measured(foot.link)[2] for foot in self.biped.feet)
        self._weighing.add(dt, load, robot.mass * GRAVITY)
        return dt

    def torques(
        self,
        *,
        acceleration: Array,
        height: float,
        loads: tuple[float, float],
        swing: Swing | None,
        pelvis: tuple[float, float],
        posture: Point,
        weights: Array,
    ) -> Array:
        """For a horizontal `acceleration` [m/s^2] of the centre of mass, at world z = `height`.

        `loads` are the greatest shares of the weight on the feet, and `pelvis` is the heading
        [rad] at which to keep the pelvis upright, with that task's weight.
        """
        robot = self.robot
        rising = _HEIGHT[0] * (height - robot.com[2]) - _HEIGHT[1] * self.com_velocity[2]
        rate = np.concatenate([acceleration, [rising], -_SPIN_DAMPING * self._momentum[3:]])
        error = posture[0] - robot.state.joint_positions
        speed_error = posture[1] - robot.state.joint_velocities
        wanted = posture[2] + _POSTURE[0] * error + _POSTURE[1] * speed_error
        objectives = [
            Objective(self._matrix, rate - self._drift, _MOMENTUM_WEIGHTS),
            self._control.joints(wanted.clip(-_MOST_POSTURE, _MOST_POSTURE), weights),
            self._upright_pelvis(*pelvis),
        ]
        springs = (self.arms | self.neck) * (
            _LIMB_SPRING[0] * error.clip(-0.1, 0.1) + _LIMB_SPRING[1] * speed_error.clip(-1, 1)
        )
        contacts = dict(zip(self.biped.feet, loads, strict=True))
        if swing:
            del contacts[self.biped.feet[swing.side]]
            objective, ankle = self._swinging(swing)
            objectives, springs = [*objectives, objective], springs + ankle
        torques = self._weighing.ratio * self._control.torques(contacts, objectives) + springs
        return torques.clip(-robot.torque_limits, robot.torque_limits)

    def _upright_pelvis(self, heading: float, weight: float) -> Objective:
        robot = self.robot
        jacobian, drift = (part[3:] for part in robot.jacobian(self._pelvis))
        error = orientation_error(robot.pose(self._pelvis)[1], about_z(heading) @ self._upright)
        wanted = -_PELVIS[0] * error - _PELVIS[1] * jacobian @ robot.velocity
        return Objective(jacobian, wanted - drift, weight)

    def _swinging(self, swing: Swing) -> tuple[Objective, Array]:
        robot, foot = self.robot, self.biped.feet[swing.side]
        (position, orientation), (jacobian, drift) = robot.pose(foot), robot.jacobian(foot)
        goal, velocity, acceleration = swing.motion
        error = np.append(goal - position, orientation_error(swing.orientation, orientation))
        speed_error = np.append(velocity, np.zeros(3)) - jacobian @ robot.velocity
        wanted = np.append(acceleration, np.zeros(3)) + _FOOT[0] * error + _FOOT[1] * speed_error
        moment = _ANKLE_SPRING[0] * error[3:].clip(-0.1, 0.1) + _ANKLE_SPRING[1] * speed_error[3:]
        weights = np.repeat([1.0, 0.3], 3) * (10.0 if swing.leg_only else 30.0)
        ankle = self.legs[swing.side] * (moment @ jacobian[3:, 6:])
        if swing.leg_only:
            jacobian = jacobian * np.append(np.zeros(6), self.legs[swing.side])
        return Objective(jacobian, wanted - drift, weights), ankle


def about_z(angle: float) -> Array:
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


def heading_of(W_R_frame: Array) -> float:
    return math.atan2(W_R_frame[1, 0], W_R_frame[0, 0])
