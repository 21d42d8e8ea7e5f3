"""The whole-body layer that balancing and walking share: goals in, torques out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hpf_control.biped import LEFT, Biped, about_z
from hpf_control.momentum import MomentumControl, MomentumParameters
from hpf_control.momentum.tasks import FrameTask, MomentumTask, OrientationTask, PostureTask, Task
from hpf_control.robot import ANGULAR, JOINTS, LINEAR, Contact, Robot, Z, within_limits
from hpf_control.spring import Spring
from hpf_control.trajectories import Point
from hpf_control.types import RobotState, at_rest
from hpf_control.weighing import Weighing
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_model import Model

_MOMENTUM_WEIGHTS = np.array([200.0, 200.0, 15.0, 2.0, 2.0, 2.0])  # balance comes before height
_FOOT_AXES = np.repeat([1.0, 0.3], 3)  # a foot's position counts for more than its orientation
_STEPPING_WEIGHTS = 30.0 * _FOOT_AXES
_LEG_ONLY_WEIGHTS = 10.0 * _FOOT_AXES
_MOST_POSTURE = 25.0  # [rad/s^2], so that no posture can outweigh balance
_MOST_STRETCH = 0.1  # [rad] of error that a spring answers
_MOST_SPEED_ERROR = 1.0  # [rad/s] that a limb's spring answers
_WEIGHING_TIME = 0.8  # [s]
_SAME_FLOOR = 0.02  # [m] between the soles' heights at the start
_LEVEL = 0.99  # the least cosine of a sole's tilt at the start


@dataclass(frozen=True, kw_only=True)
class WholeBodyParameters(Parameters):
    height_stiffness: float = parameter(80.0, "Of the centre of mass's height [1/s^2]", above=0)
    height_damping: float = parameter(16.0, "Of the centre of mass's height [1/s]", above=0)
    spin_damping: float = parameter(5.0, "Of the angular momentum [1/s]", at_least=0)
    pelvis_stiffness: float = parameter(120.0, "That keeps the pelvis upright [1/s^2]", above=0)
    pelvis_damping: float = parameter(20.0, "Of the pelvis's turning [1/s]", above=0)
    foot_stiffness: float = parameter(400.0, "Of a foot in the air [1/s^2]", above=0)
    foot_damping: float = parameter(36.0, "Of a foot in the air [1/s]", above=0)
    posture_stiffness: float = parameter(100.0, "Of the joints' posture [1/s^2]", above=0)
    posture_damping: float = parameter(18.0, "Of the joints' posture [1/s]", above=0)
    # Light links need springs: their inertia turns no gain above into enough torque.
    limb_stiffness: float = parameter(4.0, "Of a spring in arms and neck [N m/rad]", at_least=0)
    limb_damping: float = parameter(0.3, "Of that spring [N m s/rad]", at_least=0)
    ankle_stiffness: float = parameter(10.0, "Of a spring on a raised foot [N m/rad]", at_least=0)
    ankle_damping: float = parameter(0.4, "Of that spring [N m s/rad]", at_least=0)


@dataclass(frozen=True, eq=False, slots=True)
class Swing:
    """Where a foot in the air is to be, in the world."""

    side: int
    motion: Point
    orientation: Array  # W_R_sole
    leg_only: bool = False  # a goal out of the leg's reach must not drag the body along


class WholeBody:
    """`update` sets the state. The robot weighs itself with its feet, and scales its torques."""

    def __init__(
        self,
        model: Model,
        biped: Biped,
        gains: WholeBodyParameters,
        momentum: MomentumParameters | None,
    ) -> None:
        self.biped = biped
        self.robot = Robot(model, floating=True)
        self.standing = self.robot.posture(biped.standing)
        # Masks over the joints.
        self.legs = np.array([np.isin(model.dof_names, leg) for leg in biped.legs])
        self.neck = np.isin(model.dof_names, biped.neck)
        self.arms = np.isin(model.dof_names, biped.arms)
        self.light = self.arms | self.neck
        self.upper = ~self.legs.any(axis=0)

        self.robot.update(at_rest(self.standing))
        sole, B_R_sole = self.robot.pose(biped.feet[LEFT])
        self.height = float((self.robot.com - sole) @ B_R_sole[:, Z])  # [m], of the centre of mass
        self._upright = B_R_sole.T
        self._pelvis = Contact(model.root)

        self._spin_damping = gains.spin_damping
        self._height_spring = Spring(gains.height_stiffness, gains.height_damping)
        self._pelvis_spring = Spring(gains.pelvis_stiffness, gains.pelvis_damping)
        self._foot_spring = Spring(gains.foot_stiffness, gains.foot_damping)
        self._posture_spring = Spring(gains.posture_stiffness, gains.posture_damping)
        self._limb_spring = Spring(gains.limb_stiffness, gains.limb_damping)
        self._ankle_spring = Spring(gains.ankle_stiffness, gains.ankle_damping)

        self._control = MomentumControl(self.robot, momentum)
        self._weighing = Weighing(_WEIGHING_TIME)
        self._time: float | None = None
        self._momentum_matrix, self._momentum_drift = self.robot.momentum()
        self._momentum: Array = np.zeros(6)

    @property
    def com_velocity(self) -> Array:
        return self._momentum[LINEAR]

    def update(self, state: RobotState) -> float:
        """Returns the time [s] since the last state."""
        robot = self.robot.update(state)
        if self._time is None:
            self._check_standing()
            self._time = state.time
        dt = float(state.time - self._time)
        self._time = state.time
        self._momentum_matrix, self._momentum_drift = robot.momentum()
        self._momentum = self._momentum_matrix @ robot.velocity
        load = sum(robot.measured(foot.link)[Z] for foot in self.biped.feet)
        self._weighing.add(dt, load, robot.mass * GRAVITY)
        return dt

    def torques(
        self,
        *,
        acceleration: Array,
        height: float,
        loads: Sequence[float],
        swing: Swing | None,
        heading: float,
        pelvis_weight: float,
        posture: Point,
        posture_weights: Array,
    ) -> Array:
        """For a horizontal `acceleration` [m/s^2] of the centre of mass, at world z = `height`.

        `loads` are the greatest shares of the weight on the feet. The pelvis stays upright, at
        `heading` [rad].
        """
        positions, velocities, accelerations = posture
        error = positions - self.robot.state.joint_positions
        speed_error = velocities - self.robot.state.joint_velocities
        wanted = accelerations + self._posture_spring.pull(error, speed_error)
        W_R_pelvis = about_z(heading) @ self._upright
        tasks: list[Task] = [
            self._momentum_task(acceleration, height),
            PostureTask(_capped(wanted, _MOST_POSTURE), posture_weights),
            OrientationTask(self._pelvis, W_R_pelvis, self._pelvis_spring, pelvis_weight),
        ]
        springs = self._limb_torques(error, speed_error)
        contacts = dict(zip(self.biped.feet, loads, strict=True))
        if swing:
            del contacts[self.biped.feet[swing.side]]
            foot_task = self._foot_task(swing)
            tasks.append(foot_task)
            springs += self._ankle_torques(foot_task, swing.side)
        torques = self._weighing.ratio * self._control.torques(contacts, tasks)
        return within_limits(self.robot, torques + springs)

    def _check_standing(self) -> None:
        (left, W_R_left), (right, W_R_right) = map(self.robot.pose, self.biped.feet)
        uneven = abs(left[Z] - right[Z]) > _SAME_FLOOR
        tilted = min(W_R_left[Z, Z], W_R_right[Z, Z]) < _LEVEL
        if uneven or tilted:
            raise InputError("the robot is not standing on both feet")

    def _momentum_task(self, acceleration: Array, height: float) -> MomentumTask:
        rising = self._height_spring.pull(height - self.robot.com[Z], -self.com_velocity[Z])
        turning = -self._spin_damping * self._momentum[ANGULAR]
        rate = np.concatenate([acceleration, [rising], turning])
        return MomentumTask(self._momentum_matrix, self._momentum_drift, rate, _MOMENTUM_WEIGHTS)

    def _foot_task(self, swing: Swing) -> FrameTask:
        return FrameTask(
            self.robot,
            self.biped.feet[swing.side],
            swing.motion,
            swing.orientation,
            spring=self._foot_spring,
            weights=_LEG_ONLY_WEIGHTS if swing.leg_only else _STEPPING_WEIGHTS,
            joints=self.legs[swing.side] if swing.leg_only else None,
        )

    def _limb_torques(self, error: Array, speed_error: Array) -> Array:
        stretch = _capped(error, _MOST_STRETCH)
        torques = self._limb_spring.pull(stretch, _capped(speed_error, _MOST_SPEED_ERROR))
        return np.where(self.light, torques, 0.0)

    def _ankle_torques(self, foot: FrameTask, side: int) -> Array:
        """tau = J^T m in that leg, for the moment m of a spring that turns the foot to its goal."""
        stretch = _capped(foot.pose_error[ANGULAR], _MOST_STRETCH)
        moment = self._ankle_spring.pull(stretch, foot.speed_error[ANGULAR])
        return np.where(self.legs[side], moment @ foot.jacobian[ANGULAR, JOINTS], 0.0)


def _capped(values: Array, most: float) -> Array:
    return values.clip(-most, most)
