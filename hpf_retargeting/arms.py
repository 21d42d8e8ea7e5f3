"""Keep hands and forearms out of the trunk and the thighs, by swinging the arm at its shoulder.

The kernels' independent checks are in test/retargeting/test_arms.py.
"""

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
    rotate,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_retargeting.poses import orientation_of, put_orientation

UPPER_ARM, FOREARM, HAND = range(3)
ARM = np.dtype(
    [
        ("segments", np.int64, 3),  # the person's rows, for upper arm, forearm and hand
        ("rows", np.int64, 3),  # the robot's
        ("bones", float, (3, 3)),  # the robot's, to the elbow, the wrist and the fingers
        ("scale", float),  # the robot's arm over the person's
        ("shoulder", float, 3),  # the person's, in the last sample
        ("turn", float, 3),  # [rad], of the whole arm, out of the capsules
    ],
    align=True,
)
# The robot's rows at the ends of the axis. The radius includes the arm's own.
CAPSULE = np.dtype([("start", np.int64), ("end", np.int64), ("radius", float)], align=True)

_PUSH_TIME = 0.015  # [s]
_RETURN_TIME = 0.3  # [s]; a turn that fades keeps to one side of a capsule
_MOST_PUSHES = 20  # in one sample
_PROBES = ((FOREARM, 0.5), (FOREARM, 1.0), (HAND, 0.5), (HAND, 1.0))  # and how far along the bone
_DAMPING = 0.1  # for a push along the arm, which no turn can give
_TINY = 1e-9  # [m]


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

    hand = the robot's shoulder + exp(turn) scale (the person's hand - the person's shoulder).
    The robot's shoulder is expected to move by `travel` times the person's.
    Checked against that equation in test/retargeting/test_arms.py.
    """
    for arm in arms:
        shoulder = vector(robot[arm.rows[UPPER_ARM]])
        persons_shoulder = vector(person[arm.segments[UPPER_ARM]])
        persons_hand = vector(person[arm.segments[HAND]])
        _push_out(arm, capsules, robot, goals, dt)
        turn = exp(vector(arm.turn))
        for row in arm.rows:
            put_orientation(goals[row], compose(turn, orientation_of(goals[row])))
        reach = rotate(turn, scale(arm.scale, subtract(persons_hand, persons_shoulder)))
        ahead = scale(travel, subtract(persons_shoulder, vector(arm.shoulder)))
        put(goals[arm.rows[HAND]], add(add(shoulder, ahead), reach))
        put(arm.shoulder, persons_shoulder)


@kernel
def _push_out(arm: Records, capsules: Records, robot: Array, goals: Array, dt: float) -> None:
    """Integrate d turn / dt = way out / _PUSH_TIME - turn / _RETURN_TIME."""
    # Long steps are cut up, so that the push does not depend on the rate.
    steps = _MOST_PUSHES if math.isinf(dt) else min(math.ceil(dt / _PUSH_TIME), _MOST_PUSHES)
    step = min(dt / steps, _PUSH_TIME)
    turn = vector(arm.turn)
    for _ in range(steps):
        push = scale(step / _PUSH_TIME, _way_out(arm, capsules, robot, goals, turn))
        turn = add(scale(1.0 - step / _RETURN_TIME, turn), push)
    put(arm.turn, turn)


@kernel
def _way_out(arm: Records, capsules: Records, robot: Array, goals: Array, turn: Vector) -> Vector:
    """The further turn [rad] that takes the arm's points to the capsules' surfaces, by depth."""
    shoulder = vector(robot[arm.rows[UPPER_ARM]])
    total_depth = _TINY
    way = ZERO
    for bone, share in _PROBES:
        lever = rotate(exp(turn), _lever(arm, goals, bone, share))
        for capsule in capsules:
            start, end = vector(robot[capsule.start]), vector(robot[capsule.end])
            away = from_axis(add(shoulder, lever), start, end)
            depth = max(capsule.radius - norm(away), 0.0)
            outwards = scale(1.0 / max(norm(away), _TINY), away)
            axis = cross(lever, outwards)
            leverage = dot(axis, axis) + _DAMPING * dot(lever, lever)
            way = add(way, scale(depth**2 / leverage, axis))
            total_depth += depth
    return scale(1.0 / total_depth, way)


@kernel
def _lever(arm: Records, goals: Array, bone: int, share: float) -> Vector:
    """From the shoulder to the point that is `share` along `bone`, as the goals have the arm."""
    lever = ZERO
    for number in range(bone + 1):
        whole = rotate(orientation_of(goals[arm.rows[number]]), vector(arm.bones[number]))
        lever = add(lever, scale(share if number == bone else 1.0, whole))
    return lever


@kernel
def from_axis(point: Vector, start: Vector, end: Vector) -> Vector:
    """From the nearest point of the segment between `start` and `end` to `point`.

    Checked against a search along the segment in test/retargeting/test_arms.py.
    """
    axis = subtract(end, start)
    offset = subtract(point, start)
    share = min(max(dot(offset, axis) / dot(axis, axis), 0.0), 1.0)
    return subtract(offset, scale(share, axis))
