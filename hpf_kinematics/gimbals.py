"""A ball joint's rotation and angular velocity, as three angles and their rates."""

import math

from hpf_core.kernels.algebra import Quaternion, Vector, cross, dot
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Y

_LOCKED = 1e-9  # nearer to the lock than this, only the outer angles' sum or difference is known
_RATE_DAMPING = 1e-12  # keeps the rates finite there
_FAR_LARGER = 4.0  # a ratio of `_size`s


@kernel
def gimbal_angles(q: Quaternion, first: Vector, second: Vector, third: Vector) -> Vector:
    """(a, b, c) [rad] with q = q(first, a) q(second, b) q(third, c), for perpendicular axes.

    In the axes' own basis, (w + y, x + z) points along (a + c) / 2 and (w - y, x - z) along
    (a - c) / 2, which stays accurate at the lock. Of the two solutions this is the one of smaller
    `_size`, so that a knee bent by 120 degrees reads 120, and not (180, 60, 180).
    """
    normal = cross(first, second)
    x, y, z, w = dot(q, first), dot(q, second), dot(q, normal), q[3]
    half_sum = math.atan2(x + z, w + y)
    half_difference = math.atan2(x - z, w - y)
    plus = math.sqrt((x + z) ** 2 + (w + y) ** 2)
    minus = math.sqrt((x - z) ** 2 + (w - y) ** 2)
    if minus < _LOCKED:
        half_difference = half_sum
    elif plus < _LOCKED:
        half_sum = half_difference
    a = _wrapped(half_sum + half_difference)
    b = 2.0 * math.atan2(plus, minus) - math.pi / 2
    c = _wrapped(half_sum - half_difference)
    other = _other_branch((a, b, c))
    if _size(other, second) < _size((a, b, c), second):
        a, b, c = other
    handedness = math.copysign(1.0, dot(normal, third))
    return a, b, handedness * c


@kernel
def same_branch(angles: Vector, previous: Vector, second: Vector) -> Vector:
    """Of the two solutions the one that continues `previous`, until it is far the larger."""
    other = _other_branch(angles)
    continues = _squared_distance(other, previous) < _squared_distance(angles, previous)
    modest = _size(other, second) < _FAR_LARGER * _size(angles, second)
    return other if continues and modest else angles


@kernel
def gimbal_rates(spin: Vector, first: Vector, second: Vector, third: Vector) -> Vector:
    """Rates [rad/s] about a gimbal's three world axes that add up to the angular velocity `spin`.

    At the lock the first and third axes coincide, and the part of `spin` across them is lost.
    """
    overlap = dot(first, third)
    along_first = dot(spin, first)
    along_third = dot(spin, third)
    together = (along_first + along_third) / (2.0 + 2.0 * overlap + _RATE_DAMPING)
    apart = (along_first - along_third) / (2.0 - 2.0 * overlap + _RATE_DAMPING)
    return together + apart, dot(spin, second), together - apart


@kernel
def _other_branch(angles: Vector) -> Vector:
    """The other three angles that make the same rotation."""
    a, b, c = angles
    return _wrapped(a + math.pi), _wrapped(math.pi - b), _wrapped(c + math.pi)


@kernel
def _squared_distance(angles: Vector, others: Vector) -> float:
    total = 0.0
    for axis in range(3):
        total += _wrapped(angles[axis] - others[axis]) ** 2
    return total


@kernel
def _size(angles: Vector, second: Vector) -> float:
    """a^2 + w b^2 + c^2 [rad^2]. Legs flex about y, far past 90 degrees, so there w is 1.

    Elsewhere w is 2, which favours |b| under 90 degrees as much as it can while a turn about the
    second axis alone still reads as that.
    """
    a, b, c = angles
    w = 2.0 - second[Y] ** 2
    return a**2 + w * b**2 + c**2


@kernel
def _wrapped(angle: float) -> float:
    return angle - math.tau * math.floor(angle / math.tau + 0.5)
