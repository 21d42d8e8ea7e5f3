"""The ground's own velocity, as on a treadmill or under a suit that drifts.

It follows the points that bear the load. Until they have borne it for a moment it is a guess, and
speeds along the ground count for little. Otherwise a swinging foot that was taken for the ground
would seem still, get the load, and so confirm the guess.
"""

import math

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import Vector, norm, put, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y, Z

BELT = np.dtype(
    [
        ("velocity", float, 3),  # horizontal
        ("doubt", float),  # its variance, over that of a point's own velocity
    ],
    align=True,
)

_FIRST_DOUBT = 30.0
_DOUBT_TIME = 0.03  # [s] under a body's weight, in which the doubt falls by e
_FOLLOWING_TIME = 0.05  # [s]: the same for the velocity's error
_HALF_PACE = 1.0  # [m/s]


@kernel
def guess_belt(belt: Records, points: Records) -> None:
    """With no past to go by, the ground moves with the lowest point."""
    lowest = points[0]
    for point in points:
        lowest = point if point.position[Z] < lowest.position[Z] else lowest
    put(belt.velocity, (lowest.velocity[X], lowest.velocity[Y], 0.0))
    belt.doubt = _FIRST_DOUBT


@kernel
def follow_belt(belt: Records, loaded_velocity: Vector, load: float, dt: float) -> None:
    """Move towards the velocity of the points which bear `load` body weights."""
    trust = min(load, 1.0)
    belt.doubt *= 1.0 - trust * (1.0 - math.exp(-dt / _DOUBT_TIME))
    share = trust * (1.0 - math.exp(-dt / _FOLLOWING_TIME))
    for axis in (X, Y):
        belt.velocity[axis] += share * (loaded_velocity[axis] - belt.velocity[axis])


@kernel
def speed_over(belt: Records, point: Records) -> float:
    """How fast [m/s] a point can be said to move over the ground."""
    x, y, z = subtract(vector(point.velocity), vector(belt.velocity))
    return math.sqrt((x**2 + y**2) / (1.0 + belt.doubt) + z**2)


@kernel
def pace_over(belt: Records, points: Records) -> float:
    """0 in standing, a half in a slow step and nearly 1 in running, by the soles' RMS speed."""
    mean_square = 0.0
    for point in points:
        speed = norm(subtract(vector(point.velocity), vector(belt.velocity)))
        mean_square += speed**2 / len(points)
    return mean_square / (mean_square + _HALF_PACE**2)
