"""Balance on two feet or one, and copy the operator as far as balance allows (thesis ch. 10)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pinocchio as pin

from hpf_control.biped import Biped, Swing, WholeBody, about_z, heading_of
from hpf_control.momentum import MomentumParameters, check_balance
from hpf_control.operator_posture import FollowingParameters, PostureFollower
from hpf_control.robot import Robot
from hpf_control.task import named
from hpf_control.trajectories import MinimumJerkFilter, minimum_jerk
from hpf_control.types import Command, RobotState
from hpf_core.arrays import Array
from hpf_core.parameters import parameter
from hpf_model import Model

Support = Literal["both", "left", "right"]

_STIFFNESS, _DAMPING = 50.0, 14.0  # [1/s^2], [1/s] of the centre of mass
_SHIFT_TIME, _LIFT_TIME, _FOOT_SMOOTHING = 2.0, 1.5, 0.25  # [s]
_CLEARANCE, _FOOT_GAP = 0.045, 0.13  # [m] of a raised foot from the floor, and from the other foot
_TWO_LEG_REACH, _ONE_LEG_REACH = 0.6, 0.3  # [rad] from standing that a loaded leg can afford
_RAISED_REACH = 0.9  # [rad]
_CALM, _ALARMED = 0.008, 0.022  # [m] of DCM error, between which the posture is given up


@dataclass(frozen=True, kw_only=True)
class BalancingParameters(FollowingParameters):
    support: Support = parameter("left", "The feet to stand on while there is an operator")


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
        self.model, self.sensors = model, tuple(foot.link for foot in biped.feet)
        self.support: Support = parameters.support
        self._body, self._wanted = WholeBody(model, biped, momentum), Robot(model, floating=True)
        self._follower = PostureFollower(self._body, parameters)
        self._trunk = ~(self._body.arms | self._body.neck | self._body.legs.any(axis=0))
        self._side = 0  # the foot that bears the weight, unless both do
        self._stage = 0.0  # to 1 the weight shifts, and from 1 to 2 the other foot rises
        self._pace, self._homes = 1.0, list[tuple[Array, Array]]()

    def step(self, state: RobotState) -> Command:
        body, robot = self._body, self._body.robot
        dt = body.update(state)
        if not self._homes:
            self._homes = [robot.pose(foot) for foot in body.biped.feet]
            self._follower.start(state.joint_positions)
            self._com = MinimumJerkFilter(robot.com, 0.5)
        self._advance(dt, self.support if state.operator else "both")
        shifted, lifted = minimum_jerk(self._stage)[0], minimum_jerk(self._stage - 1)[0]

        # The reference's clock runs slower as the error grows: balance comes before posture.
        posture, speeds, changes = self._follower.step(
            self._pace * dt, state.operator, body.standing, 1
        )
        reach = _TWO_LEG_REACH + shifted * (_ONE_LEG_REACH - _TWO_LEG_REACH)
        reaches = np.where(
            body.arms | body.neck, math.inf, reach * (1 + self._trunk * (1 - shifted))
        )
        reaches[body.legs[1 - self._side]] += lifted * (_RAISED_REACH - reach)
        reference, moving = _within(posture - body.standing, reaches)
        reference, moving = reference + body.standing, moving * self._pace
        goal, velocity, acceleration = self._com.step(self._com_goal(reference, shifted), dt)
        error, speed_error = goal - robot.com, velocity - body.com_velocity
        check_balance(error)
        alarm = np.linalg.norm((error + speed_error / 4)[:2])  # 4/s is about the pendulum's rate
        calm = float(np.interp(alarm, [_CALM, _ALARMED], [1, 0]))
        self._pace += min(dt / (0.03 if calm < self._pace else 0.4), 1) * (calm - self._pace)

        loads = [math.inf, math.inf]
        loads[1 - self._side] = 1.0 - shifted
        torques = body.torques(
            acceleration=(acceleration + _STIFFNESS * error + _DAMPING * speed_error)[:2],
            height=goal[2],
            loads=(loads[0], loads[1]),
            swing=self._raised_foot(dt, reference, lifted),
            pelvis=(heading_of(self._homes[self._side][1]), 1.0 + shifted),
            posture=(reference, moving * speeds, moving * changes),
            weights=np.where(body.legs.any(axis=0), 0.4, 1.0),
        )
        signals = {"state": 1 + (self._stage > 0) + (self._stage > 1), "posture_pace": self._pace}
        return Command(torques, signals | named("com_ref", goal))

    def _advance(self, dt: float, support: Support) -> None:
        side = int(support == "right")
        if self._stage == 0 and support != "both":
            self._side = side
        way = 1 if support != "both" and side == self._side else -1
        self._stage += way * dt / (_SHIFT_TIME if self._stage < 1 else _LIFT_TIME)
        self._stage = min(max(self._stage, 0.0), 2.0)

    def _com_goal(self, reference: Array, shifted: float) -> Array:
        """Over the feet, and as high as the reference posture has it."""
        wanted = self._wanted.update(RobotState(0, reference, 0 * reference))
        sole = wanted.pose(self._body.biped.feet[self._side])[0]
        # A distance, since the sole's tilt in the reference is not the robot's.
        stance, other = self._homes[self._side][0], self._homes[1 - self._side][0]
        apart = np.linalg.norm(other - stance) / 2
        height = math.sqrt(max(np.sum((wanted.com - sole) ** 2) - apart**2, 0))
        highest = self._body.height + 0.01 - 0.02 * shifted  # never with a straight knee
        height = min(max(height, self._body.height - 0.1), highest)
        return stance + (1 - shifted) / 2 * (other - stance) + [0, 0, height]

    def _raised_foot(self, dt: float, reference: Array, lifted: float) -> Swing | None:
        """Where the reference posture has it under the real pelvis, but clear of floor and leg."""
        side, state = 1 - self._side, self._body.robot.state
        foot, (home, home_orientation) = self._body.biped.feet[side], self._homes[side]
        if self._stage <= 1:
            if self._stage > 0.95:  # it may have come down beside its old place
                home = self._body.robot.pose(foot)[0]
                self._homes[side] = np.append(home[:2], self._homes[side][0][2]), home_orientation
            self._foot = MinimumJerkFilter(home, _FOOT_SMOOTHING)
            return None
        W_R_base = pin.Quaternion(state.base_orientation).normalized().matrix()
        position, orientation = self._wanted.pose(foot)
        position, orientation = state.base_position + W_R_base @ position, W_R_base @ orientation
        orientation = (
            pin.exp3(lifted * pin.log3(orientation @ home_orientation.T)) @ home_orientation
        )
        stance, stance_orientation = self._homes[self._side]
        outwards = about_z(heading_of(stance_orientation))[:, 1] * (-1) ** side
        position += outwards * max(_FOOT_GAP - (position - stance) @ outwards, 0)
        corner = np.abs(orientation[2, :2]) @ np.array(foot.half_size)
        position[2] = max(position[2], home[2] + _CLEARANCE + corner)
        goal = home + lifted * (position - home)
        goal[2] = home[2] + math.sqrt(lifted) * (position[2] - home[2])  # up first, and down last
        return Swing(side, self._foot.step(goal, dt), orientation, leg_only=True)


def _within(offsets: Array, reaches: Array) -> tuple[Array, Array]:
    """Offsets that level off smoothly at their reaches, and the slope of that."""
    share = (1 + (offsets / reaches) ** 4) ** -0.25
    return share * offsets, share**5
