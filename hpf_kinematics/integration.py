"""Apply a step to a configuration, and turn ball joints back into three angles."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Quaternion,
    Vector,
    about,
    add,
    compose,
    cross,
    dot,
    exp,
    inverse,
    normalised,
    put,
    quaternion,
    scale,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.normal_equations import parent_of
from hpf_model.tree import place_bodies


@kernel
def apply_step(
    bodies: Records,
    columns: Records,
    step: Array,
    configuration: Array,
    pairwise: bool,
    tracking: bool,
) -> None:
    """Move `configuration` and `bodies` by `step`.

    A body after a ball joint turns by exp(sum of the rotations above it), the very turn that the
    linear problem solved for. So even a large step lands exactly, and through gimbal lock too.
    """
    base = columns[5]
    put(base.turn, vector(step, 3))
    put(base.moved, normalised(compose(exp(vector(step, 3)), quaternion(bodies[0].orientation))))
    put(configuration, add(vector(configuration), vector(step)) + quaternion(base.moved))
    for index in range(1, len(bodies)):
        body, column = bodies[index], columns[index + 5]
        turn, W_q_parent = ZERO, quaternion(bodies[body.parent].orientation)
        if parent_of(column, pairwise) >= 0:
            turn = vector(columns[column.parent].turn)
            W_q_parent = quaternion(columns[column.parent].moved)
        turn = add(turn, scale(step[index + 5], vector(column.screw, 3)))
        moved = compose(W_q_parent, quaternion(body.joint_orientation))
        if column.ball == 3:
            W_q_joint, moved = moved, compose(exp(turn), quaternion(body.orientation))
            first, second = vector(bodies[index - 2].axis), vector(bodies[index - 1].axis)
            relative = compose(inverse(W_q_joint), moved)
            angles = gimbal_angles(relative, first, second, vector(body.axis))
            if tracking:
                angles = _same_branch(angles, vector(configuration, index + 4), second)
            for number in range(3):
                configuration[index + 4 + number] = angles[number]
        elif not column.ball:
            position = configuration[index + 6] + step[index + 5]
            configuration[index + 6] = min(max(position, column.lower), column.upper)
            if not body.prismatic:
                moved = compose(moved, about(vector(body.axis), configuration[index + 6]))
        put(column.turn, turn)
        put(column.moved, moved)
    place_bodies(bodies, configuration)


@kernel
def gimbal_angles(q: Quaternion, first: Vector, second: Vector, third: Vector) -> Vector:
    """(a, b, c) [rad] with q = q(first, a) q(second, b) q(third, c), for perpendicular axes.

    In the axes' own basis, (w + y, x + z) points along (a + c) / 2 and (w - y, x - z) along
    (a - c) / 2, which stays accurate at the lock. Of the two solutions this is the one of smaller
    `_size`, so that a knee bent by 120 degrees reads 120, and not (180, 60, 180).
    """
    normal = cross(first, second)
    x, y, z, w = dot(q, first), dot(q, second), dot(q, normal), q[3]
    half_sum, half_difference = math.atan2(x + z, w + y), math.atan2(x - z, w - y)
    plus, minus = math.sqrt((x + z) ** 2 + (w + y) ** 2), math.sqrt((x - z) ** 2 + (w - y) ** 2)
    if minus < 1e-9:
        half_difference = half_sum
    elif plus < 1e-9:
        half_sum = half_difference
    a, c = _wrapped(half_sum + half_difference), _wrapped(half_sum - half_difference)
    b = 2.0 * math.atan2(plus, minus) - 0.5 * math.pi
    near = a, b, c
    far = _wrapped(a + math.pi), _wrapped(math.pi - b), _wrapped(c + math.pi)
    a, b, c = far if _size(far, second) < _size(near, second) else near
    return a, b, c * math.copysign(1.0, dot(normal, third))


@kernel
def _same_branch(angles: Vector, previous: Vector, second: Vector) -> Vector:
    """Of the two solutions the one that continues `previous`, until it is far the larger."""
    a, b, c = angles
    other = _wrapped(a + math.pi), _wrapped(math.pi - b), _wrapped(c + math.pi)
    stay = switch = 0.0
    for axis in range(3):
        stay += _wrapped(angles[axis] - previous[axis]) ** 2
        switch += _wrapped(other[axis] - previous[axis]) ** 2
    return other if switch < stay and _size(other, second) < 4 * _size(angles, second) else angles


@kernel
def _size(angles: Vector, second: Vector) -> float:
    """a^2 + w b^2 + c^2 [rad^2]. Legs flex about y, far past 90 degrees, so there w is 1.

    Elsewhere w is 2, which favours |b| under 90 degrees as much as it can while a turn about the
    second axis alone still reads as that.
    """
    return dot(angles, angles) + (1.0 - second[1] ** 2) * angles[1] ** 2


@kernel
def _wrapped(angle: float) -> float:
    return angle - math.tau * math.floor(angle / math.tau + 0.5)


@kernel
def gimbal_rates(spin: Vector, first: Vector, second: Vector, third: Vector) -> Vector:
    """Rates [rad/s] about a gimbal's three world axes that add up to the angular velocity `spin`.

    At the lock the first and third axes coincide, and the part of `spin` across them is lost.
    """
    overlap = dot(first, third)
    along_first, along_third = dot(spin, first), dot(spin, third)
    together = (along_first + along_third) / (2.0 + 2.0 * overlap + 1e-12)
    apart = (along_first - along_third) / (2.0 - 2.0 * overlap + 1e-12)
    return together + apart, dot(spin, second), together - apart
