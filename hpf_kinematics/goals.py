"""Take a sample in, and say where the next step is to take each target's frame."""

import math

import numpy as np

from hpf_core.arrays import Records
from hpf_core.errors import InputError
from hpf_core.kernels.algebra import (
    add,
    compose,
    difference,
    dot,
    exp,
    norm,
    normalised,
    put,
    quaternion,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import inlined_kernel, kernel
from hpf_kinematics.normal_equations import target_pose
from hpf_kinematics.workspace import NONE
from hpf_wearables.samples import Motion, MotionSample

Known = tuple[bool, bool]  # whether a sample has linear and angular velocities

# One target's part of a sample.
GOAL = np.dtype(
    [
        ("position", float, 3),
        ("orientation", float, 4),
        ("linear_velocity", float, 3),
        ("angular_velocity", float, 3),
    ],
    align=True,
)

_LARGEST = 1e12  # of a sample's numbers: squaring more would lose all precision
_ZERO_QUATERNION = 1e-12  # a squared length
_NEGLIGIBLE = 1e-6  # a share of the error


class Samples:
    """`goals` for the kernels: a row for each sample, and in it a record for each target."""

    def __init__(self, shape: tuple[int, ...]) -> None:
        """`shape` is (targets,) to take a `MotionSample`, and (samples, targets) for a `Motion`."""
        records = np.zeros(shape, GOAL)
        self.goals: Records = np.atleast_2d(records)
        self._fields = [records[name] for name in GOAL.names or ()]  # looking one up is slow

    def write(self, sample: MotionSample | Motion) -> Known:
        linear = sample.linear_velocities
        angular = sample.angular_velocities
        given = sample.positions, sample.orientations, linear, angular
        for field, values in zip(self._fields, given, strict=True):
            if values is None:
                continue
            shape = getattr(values, "shape", None) or np.shape(values)
            if shape != field.shape:
                *_, targets, width = field.shape
                raise InputError(
                    f"a sample needs a row of {width} for each of {targets} targets, "
                    f"and has shape {shape}"
                )
            field[...] = values
        return linear is not None, angular is not None


@kernel
def accept_sample(
    targets: Records, goals: Records, dt: float, has_linear: bool, has_angular: bool
) -> int:
    """Give each target its goal. A velocity that is lacking is the change in the last `dt` [s].

    Returns the first goal that is not finite or has a zero quaternion, with nothing changed, or
    else `NONE`.
    """
    for index in range(len(targets)):
        if not _is_usable(goals[index], has_linear, has_angular):
            return index
    for index in range(len(targets)):
        _accept(targets[index], goals[index], dt, has_linear, has_angular)
    return NONE


@inlined_kernel
def _is_usable(goal: Records, has_linear: bool, has_angular: bool) -> bool:
    q = quaternion(goal.orientation)
    squared_length = dot(q, q) + q[3] ** 2
    size = norm(vector(goal.position)) + math.sqrt(squared_length)
    if has_linear:
        size += norm(vector(goal.linear_velocity))
    if has_angular:
        size += norm(vector(goal.angular_velocity))
    return size < _LARGEST and squared_length > _ZERO_QUATERNION


@inlined_kernel
def _accept(target: Records, goal: Records, dt: float, has_linear: bool, has_angular: bool) -> None:
    position = vector(goal.position)
    orientation = normalised(quaternion(goal.orientation))
    shift = subtract(position, vector(target.position))
    velocity = vector(goal.linear_velocity) if has_linear else scale(1.0 / dt, shift)
    spin = vector(goal.angular_velocity)
    if not has_angular:
        spin = scale(1.0 / dt, difference(orientation, quaternion(target.orientation)))
    target.travel = norm(shift) if dt < math.inf else 0.0
    put(target.position, position)
    put(target.orientation, orientation)
    put(target.goal_position, position)
    put(target.goal_orientation, orientation)
    put(target.linear_velocity, velocity)
    put(target.angular_velocity, spin)


@kernel
def ease_goals(bodies: Records, targets: Records, lead: float, keep: float) -> None:
    """Move `lead` [s] at the target's velocity, and leave the share `keep` of the error."""
    if keep <= _NEGLIGIBLE:
        return
    for target in targets:
        position, orientation = target_pose(bodies, target)

        position = add(position, scale(lead, vector(target.linear_velocity)))
        goal = vector(target.position)
        put(target.goal_position, subtract(goal, scale(keep, subtract(goal, position))))

        orientation = compose(exp(scale(lead, vector(target.angular_velocity))), orientation)
        W_q_goal = quaternion(target.orientation)
        turn = scale(-keep, difference(W_q_goal, orientation))
        put(target.goal_orientation, compose(exp(turn), W_q_goal))
