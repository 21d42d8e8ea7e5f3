"""Keep hands and forearms out of the trunk and the thighs, by swinging the arm at its shoulder."""

import math

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Vector,
    add,
    compose,
    cross,
    dot,
    exp,
    norm,
    put,
    quaternion,
    rotate,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel

ARM = np.dtype(
    [
        ("segments", np.int64, 3),  # the person's rows, for upper arm, forearm and hand
        ("rows", np.int64, 3),  # the robot's
        ("bones", float, (3, 3)),  # the robot's, to the elbow, the wrist and the fingers
        ("scale", float),
        ("shoulder", float, 3),  # the person's, in the last sample
        ("turn", float, 3),  # [rad], of the whole arm, out of the capsules
    ],
    align=True,
)
CAPSULE = np.dtype([("rows", np.int64, 2), ("radius", float)], align=True)  # with the arm's own

_PUSH_TIME, _RETURN_TIME = 0.015, 0.3  # [s]; a turn that fades keeps to one side of a capsule
_PROBES = ((1, 0.5), (1, 1.0), (2, 0.5), (2, 1.0))  # a bone, and how far along it


@kernel
def plan_arms(
    arms: Records,
    capsules: Records,
    person: Array,
    robot: Array,
    goals: Array,
    travel: float,
    dt: float,
) -> None:
    """Turn the arms' goals out of the capsules, and give each hand a scaled position.

    The robot's shoulder is expected to move by `travel` times the person's.
    """
    for arm in arms:
        shoulder, own = vector(robot[arm.rows[0]]), vector(person[arm.segments[0]])
        reach = scale(arm.scale, subtract(vector(person[arm.segments[2]]), own))
        # Long steps are cut up, so that the push does not depend on the rate.
        steps = 20 if math.isinf(dt) else min(math.ceil(dt / _PUSH_TIME), 20)
        step, turn = min(dt / steps, _PUSH_TIME), vector(arm.turn)
        for _ in range(steps):
            push = scale(step / _PUSH_TIME, _way_out(arm, capsules, shoulder, robot, goals, turn))
            turn = add(scale(1.0 - step / _RETURN_TIME, turn), push)
        put(arm.turn, turn)
        reach = rotate(exp(turn), reach)
        for row in arm.rows:
            put(goals[row, 3:], compose(exp(turn), quaternion(goals[row, 3:])))
        ahead = scale(travel, subtract(own, vector(arm.shoulder)))
        put(goals[arm.rows[2]], add(add(shoulder, ahead), reach))
        put(arm.shoulder, own)


@kernel
def _way_out(
    arm: Records, capsules: Records, shoulder: Vector, robot: Array, goals: Array, turn: Vector
) -> Vector:
    """The further turn [rad] that takes the arm's points to the capsules' surfaces, by depth."""
    total, way = 1e-9, ZERO
    for bone, share in _PROBES:
        lever = ZERO
        for number in range(bone + 1):
            whole = rotate(quaternion(goals[arm.rows[number], 3:]), vector(arm.bones[number]))
            lever = add(lever, scale(share if number == bone else 1.0, whole))
        lever = rotate(exp(turn), lever)
        for capsule in capsules:
            start, end = vector(robot[capsule.rows[0]]), vector(robot[capsule.rows[1]])
            away = from_axis(add(shoulder, lever), start, end)
            depth = max(capsule.radius - norm(away), 0.0)
            axis = cross(lever, scale(1.0 / max(norm(away), 1e-9), away))
            # Damped, for a push along the arm, which no turn can give.
            way = add(way, scale(depth**2 / (dot(axis, axis) + 0.1 * dot(lever, lever)), axis))
            total += depth
    return scale(1.0 / total, way)


@kernel
def from_axis(point: Vector, start: Vector, end: Vector) -> Vector:
    """From the nearest point of the segment between `start` and `end` to `point`."""
    axis, offset = subtract(end, start), subtract(point, start)
    return subtract(offset, scale(min(max(dot(offset, axis) / dot(axis, axis), 0.0), 1.0), axis))
