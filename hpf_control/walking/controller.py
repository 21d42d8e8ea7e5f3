"""Walking's second layer: keep the divergent component of motion (DCM) on the gait's plan."""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.biped import Biped, heading_of
from hpf_control.falling import check_balance
from hpf_control.momentum import MomentumParameters
from hpf_control.operator_posture import FollowingParameters, PostureFollower
from hpf_control.robot import HORIZONTAL, Z
from hpf_control.trajectories import minimum_jerk_share
from hpf_control.types import Command, Operator, RobotState, named
from hpf_control.walking.gait import Gait, GaitParameters, GaitReference
from hpf_control.whole_body import WholeBody, WholeBodyParameters
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_core.parameters import parameter
from hpf_model import Model

_STANDING, _WALKING = 1, 2  # the signal "state"
_ROUNDING = 1e-9
# Weights of the posture, and of the upright pelvis.
_UPPER_WEIGHT = 2.0
_LEG_WEIGHT = 0.2
_PELVIS_WEIGHT = 4.0


@dataclass(frozen=True, kw_only=True)
class _ControllerParameters(FollowingParameters, GaitParameters):
    dcm_gain: float = parameter(5.0, "Rate at which an error in the DCM dies away [1/s]", above=0)
    fading: float = parameter(
        0.8, "In which the upper body stops and resumes following [s]", above=0
    )
    arms_follow: bool = parameter(False, "Keep the arms following while walking")
    crouch: float = parameter(
        0.01, "Below standing, so that a stride never straightens a knee [m]", at_least=0
    )


@dataclass(frozen=True, kw_only=True)
class WalkingParameters(WholeBodyParameters, _ControllerParameters):
    """The gait's, the controller's, and then the whole body's."""


class WalkingController:
    """The gait plans the DCM, a stabiliser tracks it, and the whole-body QP gives the torques."""

    def __init__(
        self,
        model: Model,
        biped: Biped,
        parameters: WalkingParameters | None = None,
        *,
        momentum: MomentumParameters | None = None,
    ) -> None:
        parameters = parameters or WalkingParameters()
        self.model = model
        self.sensors = tuple(foot.link for foot in biped.feet)
        self._parameters = parameters
        self._body = WholeBody(model, biped, parameters, momentum)
        if parameters.crouch >= self._body.height:
            cause = f"the centre of mass stands only {self._body.height:.2f} m high"
            raise InputError(cause, place="crouch")
        self._follower = PostureFollower(self._body, parameters)
        self._posture_weights = np.where(self._body.upper, _UPPER_WEIGHT, _LEG_WEIGHT)
        self._rate = math.sqrt(GRAVITY / (self._body.height - parameters.crouch))  # w [1/s]
        self._following = 1.0  # falls to 0 while it walks
        # These begin with the first state.
        self._gait: Gait | None = None
        self._com_reference: Array = np.zeros(3)
        self._walking_height = 0.0  # [m], in the world

    def step(self, state: RobotState) -> Command:
        body, operator = self._body, state.operator
        dt = body.update(state)
        if self._gait is None:
            self._gait = self._start(state)
        velocity = operator.velocity if operator else np.zeros(3)
        plan = self._gait.step(dt, velocity)

        # dc/dt = w (xi - c), with xi at the walking height.
        planned_dcm = np.append(plan.dcm, self._walking_height)
        self._com_reference += dt * self._rate * (planned_dcm - self._com_reference)
        check_balance(body.robot.com - self._com_reference)
        dcm, acceleration = self._stabilise(plan)

        gain = self._following_gain(dt, self._gait.walking)
        torques = body.torques(
            acceleration=acceleration,
            height=self._com_reference[Z],
            loads=plan.loads,
            swing=plan.swing,
            heading=plan.heading,
            pelvis_weight=_PELVIS_WEIGHT,
            posture=self._follower.step(dt, operator, body.standing, self._gains(gain, operator)),
            posture_weights=self._posture_weights,
        )
        signals = {
            "state": _WALKING if self._gait.walking else _STANDING,
            "following_gain": gain,
            "clamped": float(self._gait.share(velocity) > 1 + _ROUNDING),
            **named("com_ref", self._com_reference),
            **named("dcm_ref", plan.dcm),
            **named("dcm", dcm),
        }
        return Command(torques, signals)

    def _stabilise(self, plan: GaitReference) -> tuple[Array, Array]:
        """The measured DCM [m], and the acceleration [m/s^2] that brings it back to the plan.

        xi = c + (dc/dt) / w,  r* = r_plan + (1 + k / w) (xi - xi_plan),  d2c/dt2 = w^2 (c - r*).
        """
        com = self._body.robot.com[HORIZONTAL]
        dcm = com + self._body.com_velocity[HORIZONTAL] / self._rate
        pressure = plan.pressure + (1 + self._parameters.dcm_gain / self._rate) * (dcm - plan.dcm)
        return dcm, self._rate**2 * (com - pressure)

    def _following_gain(self, dt: float, walking: bool) -> float:
        """It fades to 0 when the robot sets off, and back to 1 when it stands."""
        direction = -1 if walking else 1
        following = self._following + direction * dt / self._parameters.fading
        self._following = min(max(following, 0.0), 1.0)
        return minimum_jerk_share(self._following)

    def _gains(self, upper_gain: float, operator: Operator | None) -> Array:
        """How much each joint follows the operator. The legs never do."""
        gains = np.where(self._body.upper, upper_gain, 0.0)
        if self._parameters.arms_follow:
            gains[self._body.arms] = 1.0
        if operator and operator.head is not None:
            gains[self._body.neck] = 1.0
        return gains

    def _start(self, state: RobotState) -> Gait:
        body, com = self._body, self._body.robot.com
        (left, W_R_left), (right, W_R_right) = map(body.robot.pose, body.biped.feet)
        headings = np.unwrap([heading_of(W_R_left), heading_of(W_R_right)])
        feet = np.column_stack([[left[HORIZONTAL], right[HORIZONTAL]], headings])
        floor = float(left[Z] + right[Z]) / 2
        self._com_reference = com.copy()
        self._walking_height = floor + body.height - self._parameters.crouch
        self._follower.start(state.joint_positions)
        return Gait(feet, floor, com[HORIZONTAL], self._rate, self._parameters)
