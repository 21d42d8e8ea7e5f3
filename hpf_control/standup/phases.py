"""The stand-up's phases: when each begins, and the reference that it follows."""

import enum
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hpf_control.advancement import Advancement, AdvancementParameters
from hpf_control.robot import HORIZONTAL, Contact, Robot
from hpf_control.standup.plan import StandUpPlan
from hpf_control.trajectories import MinimumJerkPath, minimum_jerk_share
from hpf_control.types import RobotState, at_rest
from hpf_core.arrays import Array
from hpf_core.errors import InputError

COM, POSTURE = slice(0, 3), slice(3, None)  # of a point on the reference

_NEAR = 0.05  # [m] from the seated centre of mass, at the start
_PULL_TIME = 0.08  # [s]: a knock is no pull
_SEATED_TIME = 1.0  # [s] of a path that goes nowhere: any would do
_THIGH_LOAD = 0.5  # the greatest share of the weight on a thigh
_THIGH_RELIEF = 0.45  # by which leaning lowers that


class Phase(enum.IntEnum):
    SEATED = 1
    LEANING = 2  # once the hands are pulled
    LIFTING = 3  # once the feet bear most of the weight: the thighs are no contacts any more
    RISING = 4  # once they bear nearly all


class _Move(NamedTuple):
    phase: Phase
    goal: Array
    duration: float  # [s]


class Phases:
    """Each phase ends at its posture's centre of mass, with the feet where they were at first."""

    def __init__(
        self, robot: Robot, state: RobotState, plan: StandUpPlan, advancement: AdvancementParameters
    ) -> None:
        """`state` is the seated one. `robot` is left in some other."""
        if len(plan.postures) < len(Phase):
            raise InputError(f"a stand-up needs {len(Phase)} postures, not {len(plan.postures)}")
        here = np.append(robot.update(state).com, state.joint_positions)
        foot = plan.feet[0]
        foot_pose = robot.pose(foot)
        seated, leaning, lifting, rising = (
            _goal(robot, angles, foot, foot_pose) for angles in plan.postures[: len(Phase)]
        )
        if np.linalg.norm(seated[COM] - here[COM]) > _NEAR:
            raise InputError("the robot is not seated")

        leaning_time, lifting_time, rising_time = plan.durations
        self._move_after = {
            Phase.SEATED: _Move(Phase.LEANING, leaning, leaning_time),
            Phase.LEANING: _Move(Phase.LIFTING, lifting, lifting_time),
            Phase.LIFTING: _Move(Phase.RISING, rising, rising_time),
        }
        to_lift, to_rise = plan.foot_thresholds
        self._foot_share_to_end = {Phase.LEANING: to_lift, Phase.LIFTING: to_rise}
        self._forward = (leaning - here)[HORIZONTAL]
        self._plan = plan
        self._advancement = advancement
        self._last_unpulled = state.time
        self._earlier_psi = 0.0  # of the phases that have ended
        self._path = MinimumJerkPath([here, here], [_SEATED_TIME])
        self.progress = Advancement(self._path, advancement)
        self.phase = Phase.SEATED

    @property
    def psi(self) -> float:
        """[s] along the reference, over all phases."""
        return self._earlier_psi + self.progress.psi

    @property
    def standing(self) -> bool:
        return self.phase is Phase.RISING and self._at_goal

    @property
    def loads(self) -> dict[Contact, float]:
        """The contacts, each with the greatest share of the weight that it may bear."""
        loads = dict.fromkeys(self._plan.feet, math.inf)
        if self.phase is Phase.SEATED:
            loads |= dict.fromkeys(self._plan.thighs, _THIGH_LOAD)
        elif self.phase is Phase.LEANING:
            leaned = minimum_jerk_share(self.progress.psi / self._path.duration)
            loads |= dict.fromkeys(self._plan.thighs, _THIGH_LOAD - _THIGH_RELIEF * leaned)
        return loads

    def switch_if_due(self, time: float, pull: Array, foot_share: float) -> None:
        """Given the force [N] on the hands, and the share of the weight on the feet."""
        if self.phase is Phase.RISING:
            return
        if self.phase is Phase.SEATED:
            due = self._pulled_for(time, pull) > _PULL_TIME
        else:
            due = self._at_goal and foot_share > self._foot_share_to_end[self.phase]
        if due:
            self._begin(self._move_after[self.phase])

    @property
    def _at_goal(self) -> bool:
        return self.progress.psi >= self._path.duration

    def _pulled_for(self, time: float, pull: Array) -> float:
        """How long [s] the hands have been pulled forward without a break."""
        least = self._plan.hand_threshold * np.linalg.norm(self._forward)
        if not pull[HORIZONTAL] @ self._forward > least:
            self._last_unpulled = time
        return time - self._last_unpulled

    def _begin(self, move: _Move) -> None:
        here, _, _ = self._path(self.progress.psi)
        self._earlier_psi = self.psi
        self._path = MinimumJerkPath([here, move.goal], [move.duration])
        self.progress = Advancement(self._path, self._advancement)
        self.phase = move.phase


def _goal(
    robot: Robot, angles: Mapping[str, float], foot: Contact, foot_pose: tuple[Array, Array]
) -> Array:
    """The centre of mass in the world, and then the joints, with `foot` at `foot_pose`."""
    W_p_foot, W_R_foot = foot_pose
    posture = robot.posture(angles)
    B_p_foot, B_R_foot = robot.update(at_rest(posture)).pose(foot)
    com = W_p_foot + W_R_foot @ B_R_foot.T @ (robot.com - B_p_foot)
    return np.append(com, posture)
