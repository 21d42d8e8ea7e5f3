"""A person's motion on a robot, one sample at a time (thesis ch. 10)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, frozen
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_kinematics import KinematicsParameters, KinematicState
from hpf_model import Model, Skeleton
from hpf_model.anatomy import INDEX, SEGMENTS
from hpf_retargeting.arm_planner import ArmPlanner
from hpf_retargeting.body import RobotBody
from hpf_retargeting.dropouts import Resumer
from hpf_retargeting.foot_planner import FootPlanner
from hpf_retargeting.limbs import LEFT, LEGS
from hpf_retargeting.poses import ORIENTATION, PELVIS, POSE_SIZE, POSITION
from hpf_retargeting.robot_ik import RobotIK
from hpf_retargeting.robot_map import RobotMap
from hpf_retargeting.targets import segment_targets
from hpf_wearables import MotionSample


@dataclass(frozen=True, kw_only=True)
class RetargetingParameters(Parameters):
    scheme: Literal["orientation", "configuration", "hands"] = parameter(
        "orientation", "Copy limb orientations, joint rotations, or scaled hand positions"
    )
    speed_limit: float = parameter(10.0, "Of a joint whose URDF gives none [rad/s]", above=0)
    smoothing: float = parameter(0.004, "Lag that calms joints near a singularity [s]", at_least=0)
    avoid_collisions: bool = parameter(True, "Keep the arms out of the trunk and the thighs")
    max_gap: float = parameter(0.1, "After a longer dropout, motion eases back in [s]", at_least=0)


@dataclass(frozen=True, eq=False, slots=True)
class RobotReference:
    """Where the robot is to be. A fixed base is at the origin."""

    time: float
    base_position: Array
    base_orientation: Array  # xyzw
    joint_positions: Array  # in the order of the model's `dof_names`
    joint_velocities: Array
    contacts: tuple[bool, bool]  # whether the left and the right foot are planted
    frames: Array  # for each of the retargeter's `segments`: position, then orientation
    goals: Array  # the same for what each was to be; only feet and hands have a position


class Retargeter:
    """Position and speed limits always hold, and the floor is z = 0."""

    def __init__(
        self,
        model: Model,
        robot_map: RobotMap,
        skeleton: Skeleton,
        parameters: RetargetingParameters | None = None,
    ) -> None:
        parameters = parameters or RetargetingParameters()
        self.body = body = RobotBody(model, robot_map)
        if not robot_map.fixed_base and not ("Pelvis" in body.frames and body.has_limbs(LEGS)):
            remedy = "Or set fixed_base."
            raise InputError("a floating robot needs Pelvis and both legs", remedy=remedy)
        self.segments = tuple(body.frames)
        self.solver = _solver(model, robot_map, body, parameters)
        self._scheme = parameters.scheme
        self._person_rows = [INDEX[segment] for segment in self.segments]
        self._resumer = Resumer(parameters.max_gap)
        avoiding = parameters.avoid_collisions and not robot_map.is_human
        self._arms = ArmPlanner(body, skeleton, avoid_collisions=avoiding)
        self._feet: FootPlanner | None = None  # a fixed base has none to plant
        if not robot_map.fixed_base:
            copies_joints = parameters.scheme == "configuration"
            self._feet = FootPlanner(body, skeleton, self.solver, copies_joints=copies_joints)
        self._time = 0.0  # the solver's, which runs on without gaps
        self._frames: Array = np.zeros((len(self.segments), POSE_SIZE))
        self._joints: Array = np.zeros(len(model.dofs))

    def step(self, sample: MotionSample) -> RobotReference:
        """After a gap or a jump in time, the robot eases from its last pose into the new motion."""
        dt, person = self._resumer.step(sample.time, _poses(sample))
        goals = self._plan(person, dt)
        state = self._solve(goals)
        base_position = state.base_position
        if self._feet:
            shift = self._feet.shift_onto_floor(self._frames, goals)
            self._frames[:, POSITION] += shift
            base_position = base_position + shift
        velocities = (state.joint_positions - self._joints) / dt
        self._joints = state.joint_positions
        return RobotReference(
            time=sample.time,
            base_position=frozen(base_position),
            base_orientation=state.base_orientation,
            joint_positions=state.joint_positions,
            joint_velocities=frozen(velocities),
            contacts=self._feet.contacts if self._feet else (False, False),
            frames=frozen(self._frames),
            goals=frozen(goals),
        )

    def interrupt(self) -> None:
        """The next sample does not continue the last, so ease into it."""
        self._resumer.interrupt()

    def facing_forward(self, person: Array) -> Array:
        """A fixed base cannot turn, so the person is turned to face as it does."""
        x, y, _ = rotations.rotate(person[PELVIS, ORIENTATION], LEFT)
        turn = rotations.compose(self.body.facing, rotations.exp([0, 0, math.atan2(x, y)]))
        positions = rotations.rotate(turn, person[:, POSITION] - person[PELVIS, POSITION])
        return np.hstack([positions, rotations.compose(turn, person[:, ORIENTATION])])

    def _plan(self, person: Array, dt: float) -> Array:
        """Each segment's goal, `dt` [s] after the last. That is infinite at the first sample."""
        first = math.isinf(dt)
        if not self._feet:
            person = self.facing_forward(person)
        goals = person[self._person_rows]
        if self._feet:
            self._feet.plan(person, self._frames, goals, dt)
        if first:
            self._start(goals)
        else:
            self._time += dt
        travel = self._feet.scale if self._feet and not first else 0.0
        self._arms.plan(person, self._frames, goals, travel, dt)
        return goals

    def _start(self, goals: Array) -> None:
        """The arms' goals depend on where the robot is, so it is placed once without them."""
        self._solve(goals)
        self.solver.reset()
        if self._scheme == "hands":
            self._arms.lead_by_hands(self.solver)

    def _solve(self, goals: Array) -> KinematicState:
        wanted = MotionSample(self._time, goals[:, POSITION], goals[:, ORIENTATION])
        state = self.solver.step(wanted)
        self._frames = self.solver.poses()
        return state


def _solver(
    model: Model, robot_map: RobotMap, body: RobotBody, parameters: RetargetingParameters
) -> RobotIK:
    """A human model can do all that the person does, so it is neither slowed nor smoothed."""
    solver = RobotIK(
        model if robot_map.is_human else model.with_speed_limit(parameters.speed_limit),
        KinematicsParameters(coupled_limits=robot_map.coupled_limits),
        targets=segment_targets(body, robot_map),
        floating_base=not robot_map.fixed_base,
        smoothing=0.0 if robot_map.is_human else parameters.smoothing,
    )
    if parameters.scheme == "configuration":
        solver.copy_joints()
    return solver


def _poses(sample: MotionSample) -> Array:
    poses = np.concatenate([sample.positions, sample.orientations], axis=1)
    if poses.shape != (len(SEGMENTS), POSE_SIZE) or not math.isfinite(poses.sum() + sample.time):
        cause = f"the sample is not {len(SEGMENTS)} finite poses"
        raise InputError(cause, place=f"sample at {sample.time} s")
    return poses
