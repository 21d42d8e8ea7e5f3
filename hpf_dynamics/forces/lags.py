"""Slide the total force along what the motion needs, to propose time offsets and a rough drift."""

import functools

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core.arrays import Array
from hpf_dynamics.forces.footfalls import Footfalls

GRID_RATE = 100.0  # [Hz]
APART = 0.15  # [s] between offsets that count as different
MOST_DRIFT = 5e-3  # [s] that a clock gains or loses in a second

_ON_THE_PLATES = 0.5  # body weights
_OVERLAP = 0.9  # of the shorter of the two
_USED_OVERLAP = 0.5  # of the most rows on the plates that any lag has
_PROPOSALS = 12
_NO_FIT = 1e9
_DRIFT_STEP = 0.1  # [s] over the whole trial
_MOST_DRIFT_STEPS = 15  # to either side
_CLEARLY_LOWER = 0.9  # of the error without drift


def propose(total: Array, has_plates: bool, feet: Footfalls) -> tuple[Array, float]:
    """Offsets [s] from the first row of `total` [body weights], and the drift [s/s] they go with.

    They are the lags at which the error has its lowest dips.
    """
    slid = functools.partial(_errors, total, has_plates, feet)
    duration = feet.time[-1]
    steps = min(int(MOST_DRIFT * duration / _DRIFT_STEP), _MOST_DRIFT_STEPS)
    drift = 0.0
    lags, errors = slid(drift)
    if steps:
        drifts = np.arange(-steps, steps + 1) * _DRIFT_STEP / duration
        lowest_errors = [slid(one)[1].min() for one in drifts]
        if min(lowest_errors) < _CLEARLY_LOWER * errors.min():
            drift = float(drifts[np.argmin(lowest_errors)])
            lags, errors = slid(drift)

    padded = np.pad(errors, 1, constant_values=_NO_FIT)  # so that an end can be a dip
    padded_dips, _ = scipy.signal.find_peaks(-padded, distance=APART * GRID_RATE)
    dips = padded_dips - 1
    return lags[dips[np.argsort(errors[dips])][:_PROPOSALS]], drift


def _errors(total: Array, has_plates: bool, feet: Footfalls, drift: float) -> tuple[Array, Array]:
    """Lags [s], and at each sum(used (measured - expected)^2) / sum(used)."""
    is_used = total > _ON_THE_PLATES if has_plates else np.isfinite(total)
    used = is_used.astype(float)
    measured = np.where(is_used, total, 0.0)
    frame_times = feet.time * (1 + drift)  # on the forces' clock
    grid = np.arange(0, frame_times[-1], 1 / GRID_RATE)
    expected = np.interp(grid, frame_times, feet.loads.sum(axis=1))

    slide = functools.partial(scipy.signal.correlate, method="fft")
    ones = np.ones_like(expected)
    squares = slide(measured**2, ones) - 2 * slide(measured, expected) + slide(used, expected**2)
    count = slide(used, ones)
    overlap = slide(np.ones_like(used), ones)
    valid = (overlap > _OVERLAP * overlap.max()) & (count > _USED_OVERLAP * count.max())
    lags = scipy.signal.correlation_lags(len(used), len(expected)) / GRID_RATE
    return lags, np.where(valid, squares / np.maximum(count, 1), _NO_FIT)
