"""How far a point on the floor is from the area that some others span."""

import math

from hpf_core.arrays import Array
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y

_TINY = 1e-12  # [m^2]


@kernel
def distance_outside(corners: Array, x: float, y: float) -> float:
    """[m] from the convex hull of `corners`, and 0 inside it.

    From outside, the hull's nearest point is on a line between two corners, and no corner lies
    beyond it.
    """
    gap_x, gap_y = math.inf, math.inf
    for first in range(len(corners)):
        for second in range(first):
            to_x, to_y = _gap(corners[first], corners[second], x, y)
            if to_x**2 + to_y**2 < gap_x**2 + gap_y**2:
                gap_x, gap_y = to_x, to_y
    squared = gap_x**2 + gap_y**2
    for corner in corners:
        if (corner[X] - x) * gap_x + (corner[Y] - y) * gap_y < squared - _TINY:
            return 0.0
    return math.sqrt(squared)


@kernel
def _gap(start: Array, stop: Array, x: float, y: float) -> tuple[float, float]:
    """From (x, y) to the nearest point between `start` and `stop`."""
    along_x, along_y = stop[X] - start[X], stop[Y] - start[Y]
    reach = (x - start[X]) * along_x + (y - start[Y]) * along_y
    share = min(max(reach / (along_x**2 + along_y**2 + _TINY), 0.0), 1.0)
    return start[X] + share * along_x - x, start[Y] + share * along_y - y
