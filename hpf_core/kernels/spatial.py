"""Twists and wrenches for kernels: six numbers, of which the linear three come first."""

from typing import Any

from hpf_core.kernels.algebra import Vector, cross, dot, vector
from hpf_core.kernels.compiling import kernel

Spatial = Any  # six numbers: a tuple, which `linear + angular` joins, or an array

X, Y, Z = range(3)
ANGULAR = 3  # where the angular part starts


@kernel
def linear(six: Spatial) -> Vector:
    """The velocity, acceleration or force."""
    return vector(six)


@kernel
def angular(six: Spatial) -> Vector:
    """The angular velocity, angular acceleration or moment."""
    return vector(six, ANGULAR)


@kernel
def force_at(point: Vector, force: Vector) -> Spatial:
    """The wrench, about the origin, of a force at `point`."""
    return force + cross(point, force)


@kernel
def turn_about(point: Vector, axis: Vector) -> Spatial:
    """The twist, at the origin, of a turn about an axis through `point`."""
    return cross(point, axis) + axis


@kernel
def inner(a: Spatial, b: Spatial) -> float:
    """a . b, such as the power of a wrench on a twist."""
    return dot(linear(a), linear(b)) + dot(angular(a), angular(b))


@kernel
def accumulate(total: Spatial, six: Spatial, factor: float) -> None:
    """total += factor * six."""
    for row in range(6):
        total[row] += factor * six[row]
