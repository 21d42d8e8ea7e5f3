"""Stand up from a chair, with a partner's help (thesis ch. 8 and 9)."""

import enum
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_control.advancement import Advancement, AdvancementParameters
from hpf_control.coupled_dynamics import CoupledDynamics
from hpf_control.feedback_laws import Gains, feedback
from hpf_control.momentum import MomentumControl, MomentumParameters, Objective, check_balance
from hpf_control.robot import Contact, Robot
from hpf_control.task import named
from hpf_control.trajectories import MinimumJerkPath, Point, minimum_jerk
from hpf_control.types import Command, Law, RobotState
from hpf_control.weighing import Weighing
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_model import Model

_GAINS = Gains(stiffness=60.0, damping=12.0, most_help=15.0)
_ADVANCEMENT = AdvancementParameters(most_rate=3.0, smoothing=0.12, least_speed=0.03)
_ARM_STIFFNESS, _ARM_DAMPING = 1.5, 0.3  # [N m/rad], [N m s/rad]
_POSTURE_STIFFNESS, _POSTURE_DAMPING, _POSTURE_WEIGHT = 60.0, 12.0, 2.0
_WEIGHTS = np.array([60.0] * 3 + [0.5] * 3)  # of the linear and the angular momentum
_LEARNING, _MOST_BIAS = 0.5, 2.5  # [1/s], [m/s^2]: integral action, against joint friction
_WEIGHING_TIME = 0.5  # [s]
_FORCE_SMOOTHING, _PULL_TIME = 0.03, 0.08  # [s]; a knock is no pull
# [s]. A stiff partner's wrench answers the robot's own motion, so cancelling it sooner is unstable.
_CANCELLING = 0.2
_NEAR = 0.05  # [m]


class Phase(enum.IntEnum):
    SEATED = 1
    LEANING = 2  # once the hands are pulled
    LIFTING = 3  # once the feet bear most of the weight: the thighs are no contacts any more
    RISING = 4  # once they bear nearly all


@dataclass(frozen=True, kw_only=True)
class StandUpPlan:
    """One robot's way of standing up."""

    feet: tuple[Contact, ...]
    thighs: tuple[Contact, ...]
    hands: tuple[Contact, ...]
    arm_joints: tuple[str, ...]  # they give like springs, so that a partner can lead the hands
    postures: tuple[Mapping[str, float], ...]  # at the end of each phase
    durations: tuple[float, float, float] = (1.8, 1.0, 1.8)  # [s] of the last three
    hand_threshold: float = 10.0  # [N]
    foot_thresholds: tuple[float, float] = (0.6, 0.75)  # shares of the weight


@dataclass(frozen=True, eq=False)
class Partner:
    model: Model
    hands: tuple[Contact, ...]  # in the order of the robot's hands that they hold
    feet: tuple[Contact, ...]


class StandUpController:
    """The measured wrenches on the hands are cancelled. What `law` counts as help is kept."""

    def __init__(
        self,
        model: Model,
        plan: StandUpPlan,
        *,
        law: Law = "classical",
        partner: Partner | None = None,
        momentum: MomentumParameters | None = None,
    ) -> None:
        self.model, self._plan, self._law, self._partner = model, plan, law, partner
        self.sensors = tuple(contact.link for contact in (*plan.feet, *plan.hands))
        self._robot = Robot(model, floating=True)
        self._control, self._other = (
            MomentumControl(self._robot, momentum),
            partner and Robot(partner.model, floating=True),
        )
        self._arms = np.isin(model.dof_names, plan.arm_joints)
        self._phase, self._time = Phase.SEATED, float("nan")
        self._bias, self._forces = np.zeros(3), np.zeros((len(self.sensors), 6))
        self._weighing = Weighing(_WEIGHING_TIME)
        self._cancelled = np.zeros((len(plan.hands), 6))

    def step(self, state: RobotState) -> Command:
        if np.isnan(self._time):
            self._start(state)
        robot, plan = self._robot.update(state), self._plan
        dt, self._time = state.time - self._time, state.time
        pull = self._feel(dt)
        contacts = (*plan.feet, *(plan.thighs if self._phase < Phase.LIFTING else ()))

        matrix, drift = robot.momentum()
        momentum, push = matrix @ robot.velocity, pull * (self._law == "advancement")
        (point, velocity, acceleration), helpful = self._progress.step(dt, momentum[:3], push)
        offset = robot.com - point[:3]
        check_balance(offset)
        law = feedback(
            _GAINS,
            momentum - np.append(velocity[:3], np.zeros(3)),
            np.append(offset, np.zeros(3)),
            self._partners_share(state, contacts, matrix, pull),
            keep_help=self._law == "partner-aware",
        )
        if self._phase >= Phase.LIFTING and not helpful.any():
            self._bias -= _LEARNING * dt * _GAINS.stiffness * offset
            self._bias = self._bias.clip(-_MOST_BIAS, _MOST_BIAS)
        if self._phase is Phase.RISING:  # by now the chair, which has no sensor, bears nothing
            self._weighing.add(
                dt, self._forces[:, 2].sum(), robot.mass * (GRAVITY + acceleration[2])
            )
        rate = law.acceleration - drift
        rate[:3] += acceleration[:3] + self._bias + helpful / robot.mass

        posture = point[3:], velocity[3:], acceleration[3:]
        torques = self._torques(contacts, Objective(matrix, rate, _WEIGHTS), posture)
        alpha = np.linalg.norm(helpful) / robot.mass if self._law == "advancement" else law.alpha
        signals = {"state": int(self._phase), "alpha": float(alpha), "lyapunov": law.lyapunov}
        signals |= {"psi": self._psi_before + self._progress.psi, "psi_dot": self._progress.rate}
        signals |= {"arrived": float(self._phase is Phase.RISING and self._arrived)}
        return Command(torques, signals | named("com_ref", point))

    def _feel(self, dt: float) -> Array:
        """Filter the wrenches, switch phase if they say so, and give the force on the hands."""
        robot, feet = self._robot, len(self._plan.feet)
        measured = np.array(list(map(robot.measured, self.sensors)))
        self._forces += -math.expm1(-dt / _FORCE_SMOOTHING) * (measured - self._forces)
        self._cancelled += -math.expm1(-dt / _CANCELLING) * (measured[feet:] - self._cancelled)
        pull = self._forces[feet:, :3].sum(axis=0)
        self._switch(pull, self._forces[:feet, 2].sum() / (robot.mass * GRAVITY))
        return pull

    def _torques(self, contacts: tuple[Contact, ...], momentum: Objective, posture: Point) -> Array:
        robot, plan, arms = self._robot, self._plan, self._arms
        error = posture[0] - robot.state.joint_positions
        speed_error = posture[1] - robot.state.joint_velocities
        wanted = posture[2] + _POSTURE_STIFFNESS * error + _POSTURE_DAMPING * speed_error
        joints = self._control.joints(wanted * ~arms, np.where(arms, 30.0, _POSTURE_WEIGHT))
        hands = np.vstack([robot.jacobian(Contact(hand.link))[0] for hand in plan.hands])
        external = self._cancelled.ravel() @ hands
        external[6:][arms] = 0.0  # the springs bear it there
        leaned = minimum_jerk(self._progress.psi / self._path.duration)[0]
        on_thigh = 0.5 - 0.45 * leaned * (self._phase > Phase.SEATED)
        loads = {contact: on_thigh if contact in plan.thighs else math.inf for contact in contacts}
        ratio = self._weighing.ratio
        torques = ratio * self._control.torques(loads, [momentum, joints], external / ratio)
        torques += arms * (_ARM_STIFFNESS * error + _ARM_DAMPING * speed_error)
        return torques.clip(-robot.torque_limits, robot.torque_limits)

    @property
    def _arrived(self) -> bool:
        return self._progress.psi >= self._path.duration

    def _start(self, state: RobotState) -> None:
        """Each phase ends at its posture's centre of mass, with the feet where they are now."""
        robot, self._goals = self._robot, []
        robot.update(state)
        W_p_foot, W_R_foot = robot.pose(self._plan.feet[0])
        here = np.append(robot.com, state.joint_positions)
        for angles in self._plan.postures:
            posture = robot.posture(angles)
            position, orientation = robot.update(RobotState(0, posture, 0 * posture)).pose(
                self._plan.feet[0]
            )
            self._goals.append(
                np.append(W_p_foot + W_R_foot @ orientation.T @ (robot.com - position), posture)
            )
        if np.linalg.norm((self._goals.pop(0) - here)[:3]) > _NEAR:
            raise InputError("the robot is not seated")
        self._time, self._unpulled, self._psi_before = state.time, state.time, 0.0
        self._follow(here, here, 1.0)

    def _follow(self, start: Array, goal: Array, duration: float) -> None:
        self._path = MinimumJerkPath([start, goal], [duration])
        self._progress = Advancement(self._path, _ADVANCEMENT)

    def _switch(self, pull: Array, foot_share: float) -> None:
        plan, phase = self._plan, self._phase
        if phase is Phase.SEATED:
            forward = (self._goals[0] - self._path(0.0)[0])[:2]
            if not pull[:2] @ forward > plan.hand_threshold * np.linalg.norm(forward):
                self._unpulled = self._time
            due = self._time - self._unpulled > _PULL_TIME
        else:
            due = (
                phase < Phase.RISING
                and self._arrived
                and foot_share > plan.foot_thresholds[phase - 2]
            )
        if due:
            self._psi_before += self._progress.psi
            self._follow(
                self._path(self._progress.psi)[0], self._goals[phase - 1], plan.durations[phase - 1]
            )
            self._phase = Phase(phase + 1)

    def _partners_share(
        self,
        state: RobotState,
        contacts: tuple[Contact, ...],
        matrix: Array,
        pull: Array,
    ) -> Array:
        """The partner's part in the rate of momentum: Omega tau, or else the hands' force."""
        partner, other, seen = self._partner, self._other, state.partner
        if not (partner and other and seen and seen.joint_torques is not None):
            return np.append(pull / self._robot.mass, np.zeros(3))
        mutual = list(zip(partner.hands, self._plan.hands, strict=True))
        coupled = CoupledDynamics(other.update(seen), self._robot, mutual, partner.feet, contacts)
        return coupled.partners_share(matrix, seen.joint_torques)
