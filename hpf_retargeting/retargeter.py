"""A person's motion on a robot, one sample at a time (thesis ch. 10)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, frozen
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_kinematics import KinematicsParameters
from hpf_model import Model, Skeleton
from hpf_model.anatomy import INDEX, SEGMENTS
from hpf_retargeting import layout
from hpf_retargeting.arms import plan_arms
from hpf_retargeting.body import LEGS, RobotBody
from hpf_retargeting.feet import plan_feet, sole_height
from hpf_retargeting.resuming import Resumer
from hpf_retargeting.robot_ik import RobotIK
from hpf_retargeting.robot_map import RobotMap
from hpf_wearables import MotionSample

# Weights against a limb's 1/rad^2. Those of positions are for a distance of one leg or arm.
_PLANTED_POSITION, _PLANTED_ORIENTATION, _SWINGING_POSITION = 5000.0, 300.0, 0.1
_HAND_POSITION, _ARM_BESIDE_HAND = 10.0, 0.05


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
        self._parameters = parameters = parameters or RetargetingParameters()
        self.body = body = RobotBody(model, robot_map)
        self.segments, self._fixed = tuple(body.frames), robot_map.fixed_base
        if not self._fixed and not ("Pelvis" in body.frames and set(LEGS) <= set(body.limbs)):
            raise InputError(
                "a floating robot needs Pelvis and both legs", remedy="Or set fixed_base."
            )
        self._sources, self._arms = (
            [INDEX[s] for s in self.segments],
            layout.arm_records(body, skeleton),
        )
        avoiding = parameters.avoid_collisions and not robot_map.is_human
        self._capsules = layout.capsule_records(body)[: None if avoiding else 0]
        self.solver = solver = RobotIK(
            model if robot_map.is_human else model.with_speed_limit(parameters.speed_limit),
            KinematicsParameters(coupled_limits=robot_map.coupled_limits),
            targets=layout.targets(body, robot_map),
            floating_base=not self._fixed,
        )
        solver.smoothing = 0.0 if robot_map.is_human else parameters.smoothing
        self._copies_joints = parameters.scheme == "configuration"
        if self._copies_joints:
            solver.copy_joints()
        if not self._fixed:
            self._feet, self._ground = layout.foot_records(body, skeleton)
            self._foot_rows = self._feet["rows"][:, 2].tolist()
            self._foot_weights = solver.targets["orientation_weight"][self._foot_rows].tolist()
            self._firm = _PLANTED_POSITION / float(self._ground["leg"][0]) ** 2
            solver.firm_weight = self._firm
        self._resumer, self._time = Resumer(parameters.max_gap), 0.0
        self._frames: Array = np.zeros((len(self.segments), 7))
        self._joints: Array = np.zeros(len(model.dofs))
        self._weights = solver.targets["position_weight"], solver.targets["orientation_weight"]

    def step(self, sample: MotionSample) -> RobotReference:
        """After a gap or a jump in time, the robot eases from its last pose into the new motion."""
        person = np.concatenate([sample.positions, sample.orientations], axis=1)
        if person.shape != (len(SEGMENTS), 7) or not math.isfinite(person.sum() + sample.time):
            raise InputError(
                "the sample is not 23 finite poses", place=f"sample at {sample.time} s"
            )
        dt, person = self._resumer.step(sample.time, person)
        if self._fixed:
            person = self.facing_forward(person)
        goals = person[self._sources]
        if not self._fixed:
            self._plan_feet(person, goals, dt)
        if math.isinf(dt):
            self._start(goals)
        else:
            self._time += dt
        travel = 0.0 if self._fixed or math.isinf(dt) else self._ground["scale"][0]
        plan_arms(self._arms, self._capsules, person, self._frames, goals, travel, dt)
        state = self.solver.step(MotionSample(self._time, goals[:, :3], goals[:, 3:]))
        self._frames, position, contacts = self.solver.poses(), state.base_position, (False, False)
        if not self._fixed:
            shift = self._onto_floor(goals)
            self._frames[:, :3] += shift
            position, contacts = position + shift, tuple(map(bool, self._feet["planted"]))  # type: ignore[assignment]
        velocities, self._joints = (
            (state.joint_positions - self._joints) / dt,
            state.joint_positions,
        )
        return RobotReference(
            sample.time, frozen(position), state.base_orientation, self._joints,
            frozen(velocities), contacts, frozen(self._frames), frozen(goals),
        )  # fmt: skip

    def interrupt(self) -> None:
        """The next sample does not continue the last, so ease into it."""
        self._resumer.interrupt()

    def _start(self, goals: Array) -> None:
        """The arms' goals depend on where the robot is, so it is placed once without them."""
        self.solver.step(MotionSample(self._time, goals[:, :3], goals[:, 3:]))
        self._frames = self.solver.poses()
        self.solver.reset()
        if self._parameters.scheme == "hands":
            for arm in self._arms:
                reach = np.linalg.norm(arm["bones"][:2], axis=1).sum()
                self._weights[0][arm["rows"][2]] = _HAND_POSITION / reach**2
                self._weights[1][arm["rows"][:2]] *= _ARM_BESIDE_HAND

    def _plan_feet(self, person: Array, goals: Array, dt: float) -> None:
        plan_feet(self._feet, self._ground, person, self._frames, goals, dt)
        if self._copies_joints:
            goals[self._foot_rows, 3:] = person[self._feet["segments"][:, 2], 3:]
            return
        firmnesses = self._feet["firmness"].tolist()
        for row, weight, firmness in zip(
            self._foot_rows, self._foot_weights, firmnesses, strict=True
        ):
            self._weights[0][row] = self._firm * max(
                firmness, _SWINGING_POSITION / _PLANTED_POSITION
            )
            self._weights[1][row] = max(_PLANTED_ORIENTATION * firmness, weight)

    def _onto_floor(self, goals: Array) -> Array:
        """The shift of the whole robot that keeps every sole above the floor."""
        rows, shift = self._foot_rows, np.zeros(3)
        if self._copies_joints:  # the joints are the person's, so the base alone plants a foot
            shares = self._feet["firmness"] / self._feet["firmness"].sum()
            shift += shares @ (goals[rows, :3] - self._frames[rows, :3])
        left, right = (sole_height(self._feet[n], self._frames[rows[n]]) for n in range(2))
        shift[2] = max(shift[2], -min(left, right))
        return shift

    def facing_forward(self, person: Array) -> Array:
        """A fixed base cannot turn, so the person is turned to face as it does."""
        left = rotations.rotate(person[0, 3:], [0.0, 1.0, 0.0])
        turn = rotations.compose(
            self.body.facing, rotations.exp([0, 0, math.atan2(left[0], left[1])])
        )
        positions = rotations.rotate(turn, person[:, :3] - person[0, :3])
        return np.hstack([positions, rotations.compose(turn, person[:, 3:])])
