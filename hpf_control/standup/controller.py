"""The momentum controller, with a feedback law that may keep a partner's help."""

from collections.abc import Mapping, Sequence

import numpy as np

from hpf_control.advancement import AdvancementParameters
from hpf_control.coupled_dynamics import CoupledDynamics
from hpf_control.falling import check_balance
from hpf_control.feedback_laws import Gains, feedback
from hpf_control.momentum import MomentumControl, MomentumParameters
from hpf_control.momentum.tasks import MomentumTask, PostureTask
from hpf_control.robot import JOINTS, LINEAR, Contact, Robot, Z, within_limits, without_turning
from hpf_control.spring import Spring
from hpf_control.standup.parameters import StandUpParameters
from hpf_control.standup.phases import COM, POSTURE, Phase, Phases
from hpf_control.standup.plan import Partner, StandUpPlan
from hpf_control.standup.sensing import FeltWrenches
from hpf_control.trajectories import Point
from hpf_control.types import Command, Law, RobotState, named
from hpf_control.weighing import Weighing
from hpf_core.arrays import GRAVITY, Array
from hpf_model import Model

_MOMENTUM_WEIGHTS = np.repeat([60.0, 0.5], 3)  # linear, and angular
_POSTURE_WEIGHT = 2.0
_ARM_WEIGHT = 30.0  # the QP plans no motion of the arms, and leaves them to their springs
_MOST_BIAS = 2.5  # [m/s^2] of integral action
_WEIGHING_TIME = 0.5  # [s]
_RATE_SMOOTHING = 0.12  # [s], of advancement
_LEAST_SPEED = 0.03  # [m/s], of advancement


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
        parameters: StandUpParameters | None = None,
    ) -> None:
        parameters = parameters or StandUpParameters()
        self.model = model
        self.sensors = tuple(contact.link for contact in (*plan.feet, *plan.hands))
        self._plan = plan
        self._law = law
        self._partner = partner
        self._partner_robot = Robot(partner.model, floating=True) if partner else None
        self._robot = Robot(model, floating=True)
        self._control = MomentumControl(self._robot, momentum)
        self._arms = np.isin(model.dof_names, plan.arm_joints)

        self._gains = Gains(
            stiffness=parameters.com_stiffness,
            damping=parameters.com_damping,
            most_help=parameters.most_help,
        )
        self._advancement = AdvancementParameters(
            most_rate=parameters.most_rate, smoothing=_RATE_SMOOTHING, least_speed=_LEAST_SPEED
        )
        self._integral_gain = parameters.integral_rate * parameters.com_stiffness
        self._posture_spring = Spring(parameters.posture_stiffness, parameters.posture_damping)
        self._arm_spring = Spring(parameters.arm_stiffness, parameters.arm_damping)
        self._posture_weights = np.where(self._arms, _ARM_WEIGHT, _POSTURE_WEIGHT)

        self._felt = FeltWrenches(plan, parameters.cancelling_time)
        self._weighing = Weighing(_WEIGHING_TIME)
        self._bias: Array = np.zeros(3)  # [m/s^2] of integral action
        # These begin with the first state.
        self._phases: Phases | None = None
        self._time = 0.0

    def step(self, state: RobotState) -> Command:
        if self._phases is None:
            self._phases = Phases(self._robot, state, self._plan, self._advancement)
            self._time = state.time
        phases = self._phases
        robot = self._robot.update(state)
        dt = state.time - self._time
        self._time = state.time

        self._felt.update(dt, robot)
        pull = self._felt.pull
        phases.switch_if_due(state.time, pull, self._felt.on_feet / (robot.mass * GRAVITY))

        matrix, drift = robot.momentum()
        momentum = matrix @ robot.velocity
        push = pull if self._law == "advancement" else np.zeros(3)
        reference, helpful = phases.progress.step(dt, momentum[LINEAR], push)
        com, com_velocity, com_acceleration = (part[COM] for part in reference)
        offset = robot.com - com
        check_balance(offset)

        loads = phases.loads
        law = feedback(
            self._gains,
            error=momentum - without_turning(com_velocity),
            integral=without_turning(offset),
            partner=self._partners_share(state.partner, tuple(loads), matrix, pull),
            keep_help=self._law == "partner-aware",
        )
        if phases.phase >= Phase.LIFTING and not helpful.any():
            bias = self._bias - self._integral_gain * dt * offset
            self._bias = bias.clip(-_MOST_BIAS, _MOST_BIAS)
        if phases.phase is Phase.RISING:  # by now the chair, which has no sensor, bears nothing
            expected = robot.mass * (GRAVITY + com_acceleration[Z])
            self._weighing.add(dt, self._felt.support, expected)

        kept = helpful / robot.mass
        rate = law.acceleration + without_turning(com_acceleration + self._bias + kept)
        task = MomentumTask(matrix, drift, rate, _MOMENTUM_WEIGHTS)
        signals = {
            "state": int(phases.phase),
            "alpha": float(np.linalg.norm(kept)) if self._law == "advancement" else law.alpha,
            "lyapunov": law.lyapunov,
            "psi": phases.psi,
            "psi_dot": phases.progress.rate,
            "arrived": float(phases.standing),
            **named("com_ref", com),
        }
        return Command(self._torques(loads, task, reference), signals)

    def _torques(
        self, loads: Mapping[Contact, float], momentum: MomentumTask, reference: Point
    ) -> Array:
        robot = self._robot
        positions, velocities, accelerations = (part[POSTURE] for part in reference)
        error = positions - robot.state.joint_positions
        speed_error = velocities - robot.state.joint_velocities
        wanted = accelerations + self._posture_spring.pull(error, speed_error)
        posture = PostureTask(np.where(self._arms, 0.0, wanted), self._posture_weights)

        ratio = self._weighing.ratio
        external = self._force_of_hands() / ratio
        torques = ratio * self._control.torques(loads, [momentum, posture], external)
        springs = np.where(self._arms, self._arm_spring.pull(error, speed_error), 0.0)
        return within_limits(robot, torques + springs)

    def _force_of_hands(self) -> Array:
        """J^T f of the wrenches on the hands, except in the arms, where the springs bear it."""
        jacobians = [self._robot.jacobian(Contact(hand.link))[0] for hand in self._plan.hands]
        force = self._felt.to_cancel.ravel() @ np.concatenate(jacobians)
        force[JOINTS] = np.where(self._arms, 0.0, force[JOINTS])
        return force

    def _partners_share(
        self, seen: RobotState | None, contacts: Sequence[Contact], matrix: Array, pull: Array
    ) -> Array:
        """The partner's part in the rate of momentum: Omega tau, or else the hands' force."""
        partner, agent = self._partner, self._partner_robot
        if partner is None or agent is None or seen is None or seen.joint_torques is None:
            return without_turning(pull / self._robot.mass)
        mutual = list(zip(partner.hands, self._plan.hands, strict=True))
        coupled = CoupledDynamics(agent.update(seen), self._robot, mutual, partner.feet, contacts)
        return coupled.partners_share(matrix, seen.joint_torques)
