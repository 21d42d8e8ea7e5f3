"""Find the frames in which nothing but the measured ground bears on the person.

A seat, a rail or a load leaves a lasting force unexplained. A wrong body does not: wherever its
mass sits, its weight is the same, and its accelerations average out.
"""

import numpy as np
from scipy import ndimage

from hpf_core.arrays import Array, Mask

_SMOOTHING = 0.15  # [s], the deviation of a Gaussian window
_MARGIN = 0.25  # [s] left out on both sides of a disturbance, while it builds up and fades
_SHORTEST_LEVEL = 1.0  # [s]
# In body weights: what force sensors may be off by throughout, along x, y and z of the world.
_LARGEST_LEVEL = np.array([0.03, 0.03, 0.065])
# What lasting force is still noise: some body weights, and a share of the fleeting force.
_TOLERANCE = 0.015
_OF_FLEETING = 0.7


def free_frames(unexplained: Array, rate: float) -> Mask:
    """`unexplained` (frames, 3) is in body weights, at `rate` [Hz], and NaN where not known."""
    known = np.asarray(np.isfinite(unexplained).all(axis=1))
    lasting = _smoothed(unexplained, known, rate)
    plausible = known & np.all(np.abs(lasting) < _LARGEST_LEVEL, axis=1)
    if not plausible.any():
        return plausible
    fleeting = np.median(np.linalg.norm(unexplained - lasting, axis=1)[known])
    tolerance = _TOLERANCE + _OF_FLEETING * fleeting

    def near(level: Array) -> Mask:
        return known & (np.linalg.norm(lasting - level, axis=1) < tolerance)

    # Of several levels, the nearest to none is the one with empty hands.
    candidates = lasting[plausible]
    smallest = np.argsort(np.linalg.norm(candidates, axis=1))[: round(_SHORTEST_LEVEL * rate) + 1]
    level = np.median(candidates[smallest], axis=0)
    if near(level).any():
        level = np.median(lasting[near(level)], axis=0)
    disturbed = ndimage.maximum_filter1d(known & ~near(level), 2 * round(_MARGIN * rate) + 1)
    return known & ~disturbed


def _smoothed(values: Array, known: Mask, rate: float) -> Array:
    """A weighted mean of the known rows about each row."""
    rows = np.column_stack([np.where(known[:, None], values, 0.0), known])
    sums = ndimage.gaussian_filter1d(rows, _SMOOTHING * rate, axis=0, mode="constant")
    return sums[:, :-1] / np.where(known, sums[:, -1], np.nan)[:, None]
