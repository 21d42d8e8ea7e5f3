"""Vectors and quaternions (xyzw) for kernels. Results are tuples, which stay in registers."""

import math
from typing import Any

from hpf_core.kernels.compiling import kernel

Vector = Any  # three numbers: a tuple or an array
Quaternion = Any  # four numbers, xyzw

ZERO = (0.0, 0.0, 0.0)
_TINY = 1e-300  # in place of a zero divisor, whose dividend is zero too


@kernel
def put(destination: Any, values: Any) -> None:
    """Copy a tuple into an array."""
    for index in range(len(values)):
        destination[index] = values[index]


@kernel
def vector(values: Any, start: int = 0) -> Vector:
    """Three consecutive numbers of an array."""
    return values[start], values[start + 1], values[start + 2]


@kernel
def quaternion(values: Any) -> Quaternion:
    return values[0], values[1], values[2], values[3]


@kernel
def unit(axis: int) -> Vector:
    return 1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)


@kernel
def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@kernel
def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel
def scale(factor: float, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def compose(a: Quaternion, b: Quaternion) -> Quaternion:
    """A_q_C = A_q_B * B_q_C."""
    return (
        a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1],
        a[3] * b[1] - a[0] * b[2] + a[1] * b[3] + a[2] * b[0],
        a[3] * b[2] + a[0] * b[1] - a[1] * b[0] + a[2] * b[3],
        a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2],
    )


@kernel
def inverse(q: Quaternion) -> Quaternion:
    return -q[0], -q[1], -q[2], q[3]


@kernel
def normalised(q: Quaternion) -> Quaternion:
    factor = 1.0 / math.sqrt(dot(q, q) + q[3] * q[3])
    return factor * q[0], factor * q[1], factor * q[2], factor * q[3]


@kernel
def rotate(A_q_B: Quaternion, B_v: Vector) -> Vector:
    """A_v = A_R_B B_v."""
    twice = scale(2.0, cross(A_q_B, B_v))
    return add(add(B_v, scale(A_q_B[3], twice)), cross(A_q_B, twice))


@kernel
def about(axis: Vector, angle: float) -> Quaternion:
    """The rotation by `angle` [rad] about a unit axis."""
    sine = math.sin(0.5 * angle)
    return sine * axis[0], sine * axis[1], sine * axis[2], math.cos(0.5 * angle)


@kernel
def exp(rotation: Vector) -> Quaternion:
    """The quaternion of a rotation vector [rad]."""
    angle = norm(rotation)
    return about(scale(1.0 / max(angle, _TINY), rotation), angle)


@kernel
def log(q: Quaternion) -> Vector:
    """The shortest rotation vector [rad] of a quaternion. It does not vanish at 180 degrees."""
    sine = norm(q)
    angle = 2.0 * math.atan2(sine, abs(q[3]))
    return scale(math.copysign(angle / max(sine, _TINY), q[3]), q)


@kernel
def difference(W_q_goal: Quaternion, W_q_B: Quaternion) -> Vector:
    """log(W_R_goal W_R_B^T): the rotation [rad], in world axes, that takes B to the goal."""
    return log(compose(W_q_goal, inverse(W_q_B)))
