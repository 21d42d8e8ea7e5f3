"""Walk at the operator's velocity, and copy their upper body while standing (thesis ch. 10)."""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.biped import Biped, WholeBody, heading_of
from hpf_control.momentum import MomentumParameters, check_balance
from hpf_control.operator_posture import FollowingParameters, PostureFollower
from hpf_control.task import named
from hpf_control.trajectories import minimum_jerk
from hpf_control.types import Command, RobotState
from hpf_control.walking.gait import Gait, GaitParameters
from hpf_core.arrays import GRAVITY
from hpf_core.parameters import parameter
from hpf_model import Model

_CROUCH = 0.01  # [m] below standing, so that a stride never straightens a knee


@dataclass(frozen=True, kw_only=True)
class WalkingParameters(FollowingParameters, GaitParameters):
    dcm_gain: float = parameter(5.0, "Rate at which an error in the DCM dies away [1/s]", above=0)
    fading: float = parameter(
        0.8, "In which the upper body stops and resumes following [s]", above=0
    )
    arms_follow: bool = parameter(False, "Keep the arms following while walking")


class WalkingController:
    """The gait plans xi and r. The stabiliser asks for r* = r + (1 + k / w) (xi_measured - xi),
    and so the whole-body QP for the acceleration w^2 (c - r*).
    """

    def __init__(
        self,
        model: Model,
        biped: Biped,
        parameters: WalkingParameters | None = None,
        *,
        momentum: MomentumParameters | None = None,
    ) -> None:
        self.model, self.sensors = model, tuple(foot.link for foot in biped.feet)
        self._parameters = parameters = parameters or WalkingParameters()
        self._body = body = WholeBody(model, biped, momentum)
        self._follower = PostureFollower(body, parameters)
        self._rate = math.sqrt(GRAVITY / (body.height - _CROUCH))
        self._upper = ~body.legs.any(axis=0)
        self._kept = body.arms & parameters.arms_follow
        self._gait: Gait | None = None
        self._following = 1.0

    def step(self, state: RobotState) -> Command:
        body, robot, operator, rate = self._body, self._body.robot, state.operator, self._rate
        dt = body.update(state)
        gait = self._gait = self._gait or self._start(state)
        velocity = operator.velocity if operator else np.zeros(3)
        plan = gait.step(dt, velocity)
        self._com[:2] += dt * rate * (plan.dcm - self._com[:2])
        self._com[2] += dt * rate * (self._height - self._com[2])
        check_balance(robot.com - self._com)
        error = robot.com[:2] + body.com_velocity[:2] / rate - plan.dcm
        pressure = plan.pressure + (1 + self._parameters.dcm_gain / rate) * error

        self._following += (-1 if gait.walking else 1) * dt / self._parameters.fading
        self._following = min(max(self._following, 0.0), 1.0)
        gain = minimum_jerk(self._following)[0]
        kept = self._kept | (body.neck & bool(operator and operator.head is not None))
        torques = body.torques(
            acceleration=rate**2 * (robot.com[:2] - pressure),
            height=self._com[2],
            loads=plan.loads,
            swing=plan.swing,
            pelvis=(plan.heading, 4.0),
            posture=self._follower.step(
                dt, operator, body.standing, np.where(kept, 1, gain * self._upper)
            ),
            weights=np.where(self._upper, 2.0, 0.2),
        )
        signals = {"state": 1 + gait.walking, "following_gain": gain}
        signals |= {
            "clamped": float(gait.share(velocity) > 1 + 1e-9),
            **named("com_ref", self._com),
        }
        return Command(
            torques, signals | named("dcm_ref", plan.dcm) | named("dcm", plan.dcm + error)
        )

    def _start(self, state: RobotState) -> Gait:
        robot = self._body.robot
        poses = [robot.pose(foot) for foot in self._body.biped.feet]
        feet = np.array([[*position[:2], heading_of(turn)] for position, turn in poses])
        feet[:, 2], floor = np.unwrap(feet[:, 2]), float(poses[0][0][2] + poses[1][0][2]) / 2
        self._com, self._height = robot.com.copy(), floor + self._body.height - _CROUCH
        self._follower.start(state.joint_positions)
        return Gait(feet, floor, robot.com[:2], self._rate, self._parameters)
