"""The centre of mass stays over the loaded feet, and the posture takes what freedom is left."""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.balancing.feet import Feet, FeetParameters
from hpf_control.balancing.stance import Stance, StanceParameters, Support
from hpf_control.biped import Biped, heading_of
from hpf_control.falling import check_balance
from hpf_control.momentum import MomentumParameters
from hpf_control.operator_posture import FollowingParameters, PostureFollower
from hpf_control.robot import HORIZONTAL, Robot, Z
from hpf_control.spring import Spring
from hpf_control.trajectories import MinimumJerkFilter, Point
from hpf_control.types import Command, Operator, RobotState, at_rest, named
from hpf_control.whole_body import WholeBody, WholeBodyParameters
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.parameters import parameter
from hpf_model import Model

_COM_SMOOTHING = 0.5  # [s]
_PENDULUM_RATE = 4.0  # [1/s], roughly
_SLOWING_TIME = 0.03  # [s] in which the posture's pace falls
_RESUMING_TIME = 0.4  # [s] in which it recovers
# [m] from the standing height of the centre of mass. A loaded knee is never straight.
_MOST_RISE = 0.01
_ONE_LEG_CROUCH = 0.02
_MOST_SQUAT = 0.1
# Weights of the posture, and of the upright pelvis.
_UPPER_WEIGHT = 1.0
_LEG_WEIGHT = 0.4
_TWO_LEG_PELVIS_WEIGHT = 1.0
_ONE_LEG_PELVIS_WEIGHT = 2.0


@dataclass(frozen=True, kw_only=True)
class BalancingParameters(
    WholeBodyParameters, FeetParameters, StanceParameters, FollowingParameters
):
    com_stiffness: float = parameter(50.0, "Of the centre of mass over the feet [1/s^2]", above=0)
    com_damping: float = parameter(14.0, "Of the centre of mass over the feet [1/s]", above=0)
    two_leg_reach: float = parameter(
        0.6, "Of a leg's joints from standing, on both feet [rad]", above=0
    )
    one_leg_reach: float = parameter(0.3, "The same for the loaded leg, on one foot [rad]", above=0)
    raised_reach: float = parameter(0.9, "The same for the raised leg [rad]", above=0)
    calm_error: float = parameter(
        0.008, "In the DCM, from which the posture slows down [m]", at_least=0
    )
    alarming_error: float = parameter(0.022, "In the DCM, at which the posture stops [m]", above=0)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.alarming_error <= self.calm_error:
            cause = f"{self.alarming_error:g} must be above calm_error, {self.calm_error:g}"
            raise InputError(cause, place="alarming_error")


class BalancingController:
    """The momentum controller, with the operator's joints as its posture task.

    `support` may be changed at any time. Without an operator the robot goes back onto both feet.
    """

    def __init__(
        self,
        model: Model,
        biped: Biped,
        parameters: BalancingParameters | None = None,
        *,
        momentum: MomentumParameters | None = None,
    ) -> None:
        parameters = parameters or BalancingParameters()
        self.model = model
        self.sensors = tuple(foot.link for foot in biped.feet)
        self.support: Support = parameters.support
        self._parameters = parameters
        self._body = WholeBody(model, biped, parameters, momentum)
        self._follower = PostureFollower(self._body, parameters)
        self._stance = Stance(parameters)
        self._feet = Feet(self._body.robot, biped.feet, parameters)
        self._reference = Robot(model, floating=True)  # in the reference posture
        self._com_filter = MinimumJerkFilter(np.zeros(3), _COM_SMOOTHING)
        self._com_spring = Spring(parameters.com_stiffness, parameters.com_damping)
        self._trunk = self._body.upper & ~self._body.light
        self._posture_weights = np.where(self._body.upper, _UPPER_WEIGHT, _LEG_WEIGHT)
        self._pace = 1.0  # of the posture's clock
        self._started = False

    def step(self, state: RobotState) -> Command:
        body, stance = self._body, self._stance
        dt = body.update(state)
        if not self._started:
            self._start(state)
        stance.step(dt, self.support if state.operator else "both")
        posture = self._affordable_posture(dt, state.operator)
        self._reference.update(at_rest(posture[0]))

        goal, velocity, acceleration = self._com_filter.step(self._com_goal(), dt)
        error = goal - body.robot.com
        speed_error = velocity - body.com_velocity
        check_balance(error)
        self._adapt_pace(dt, dcm_error=error + speed_error / _PENDULUM_RATE)
        wanted = acceleration + self._com_spring.pull(error, speed_error)

        torques = body.torques(
            acceleration=wanted[HORIZONTAL],
            height=goal[Z],
            loads=stance.loads,
            swing=self._feet.step(dt, stance, self._reference),
            heading=heading_of(self._feet.homes[stance.side].orientation),
            pelvis_weight=_between(_TWO_LEG_PELVIS_WEIGHT, _ONE_LEG_PELVIS_WEIGHT, stance.shifted),
            posture=posture,
            posture_weights=self._posture_weights,
        )
        signals = {"state": int(stance.phase), "posture_pace": self._pace}
        return Command(torques, signals | named("com_ref", goal))

    def _start(self, state: RobotState) -> None:
        self._feet.start()
        self._follower.start(state.joint_positions)
        self._com_filter.restart(self._body.robot.com)
        self._started = True

    def _affordable_posture(self, dt: float, operator: Operator | None) -> Point:
        """The operator's posture, at the present pace and within each joint's reach."""
        standing = self._body.standing
        positions, velocities, accelerations = self._follower.step(
            self._pace * dt, operator, rest=standing, gains=1.0
        )
        offsets, slopes = _levelled(positions - standing, self._reaches())
        scale = slopes * self._pace
        return standing + offsets, scale * velocities, scale * accelerations

    def _reaches(self) -> Array:
        """How far [rad] each joint may go from standing."""
        body, stance, parameters = self._body, self._stance, self._parameters
        loaded = _between(parameters.two_leg_reach, parameters.one_leg_reach, stance.shifted)
        free = _between(loaded, parameters.raised_reach, stance.lifted)
        reaches = np.full(len(body.standing), loaded)
        reaches[body.legs[stance.free_side]] = free
        reaches[self._trunk] = _between(2 * loaded, loaded, stance.shifted)
        reaches[body.light] = math.inf
        return reaches

    def _com_goal(self) -> Array:
        """Over the feet, and as high as the reference posture has it."""
        stance = self._stance
        loaded = self._feet.homes[stance.side].position
        across = self._feet.homes[stance.free_side].position - loaded
        sole, _ = self._reference.pose(self._body.biped.feet[stance.side])
        # From a distance, since the sole's tilt in the reference is not the robot's.
        from_sole = self._reference.com - sole
        height_squared = float(from_sole @ from_sole - (across @ across) / 4)
        height = math.sqrt(max(height_squared, 0))
        lowest = self._body.height - _MOST_SQUAT
        highest = self._body.height + _MOST_RISE - _ONE_LEG_CROUCH * stance.shifted
        goal = loaded + (1 - stance.shifted) / 2 * across
        goal[Z] += min(max(height, lowest), highest)
        return goal

    def _adapt_pace(self, dt: float, dcm_error: Array) -> None:
        """The posture's clock runs slower as the error grows: balance comes before posture."""
        errors = [self._parameters.calm_error, self._parameters.alarming_error]
        wanted = float(np.interp(np.linalg.norm(dcm_error[HORIZONTAL]), errors, [1, 0]))
        time_constant = _SLOWING_TIME if wanted < self._pace else _RESUMING_TIME
        self._pace = _between(self._pace, wanted, min(dt / time_constant, 1))


def _between(start: float, end: float, share: float) -> float:
    return start + share * (end - start)


def _levelled(offsets: Array, reaches: Array) -> tuple[Array, Array]:
    """y = x (1 + (x / reach)^4)^(-1/4), which levels off smoothly at the reach, and dy/dx."""
    share = (1 + (offsets / reaches) ** 4) ** -0.25
    return share * offsets, share**5
