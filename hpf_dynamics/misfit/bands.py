"""Filters that give forces and motion one bandwidth. Time runs along the first axis."""

import numpy as np

from hpf_core.arrays import Array

_SMOOTHING = 0.1  # [s] to either side: the gain is a half at 5 Hz
SLOW = 0.6  # [s] to either side, within which a load or a sensor's bias changes little


def smoothed(values: Array, rate: float) -> Array:
    """Without what a motion cannot show. NaN near an end or a gap."""
    return _convolved(values, _bell(_SMOOTHING * rate), beyond=np.nan)


def slow_part(values: Array, rate: float) -> Array:
    """The mean of the known values nearby."""
    known = np.isfinite(values)
    bell = _bell(SLOW * rate)
    sums = _convolved(np.where(known, values, 0.0), bell, beyond=0.0)
    counts = _convolved(known, bell, beyond=0.0)
    return sums / np.where(known, counts, np.nan)


def _bell(half_width: float) -> Array:
    """Hann's window, which falls to zero `half_width` rows from its middle."""
    half_width = max(half_width, 1.5)
    reach = int(half_width - 0.25)
    weights = 1 + np.cos(np.pi * np.arange(-reach, reach + 1) / half_width)
    return weights / weights.sum()


def _convolved(values: np.ndarray, kernel: Array, *, beyond: float) -> Array:
    """All columns in one call, end to end with the value `beyond` between them."""
    count, reach = len(values), len(kernel) // 2
    padded = np.full((values[0].size, count + 2 * reach), beyond)
    padded[:, reach : reach + count] = values.reshape(count, -1).T
    result = np.convolve(padded.ravel(), kernel, "same").reshape(padded.shape)
    return result[:, reach : reach + count].T.reshape(values.shape)
