"""Where a misfit is more than clean data has. That grows with the vigour of the motion."""

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.misfit.bands import SLOW, slow_part, smoothed
from hpf_dynamics.misfit.errors import QUICK_COLUMNS, Gauge

_AT_REST = 0.075  # body weights
_OF_VIGOUR = 0.45  # share of the RMS force that accelerates the body
_OF_LOAD = 0.35  # share of a force on the hands, or of its change
_LARGEST_LOAD = 0.6  # body weights
_SLOW_WEIGHT = 0.5  # of the other errors: a posture or a sole may well be some cm off


def excess(gauge: Gauge) -> Array:
    """Each row's RMS misfit nearby, over the most that clean data has. NaN where it is unknown."""
    track = gauge.track
    squares = np.nan_to_num(gauge.errors) ** 2
    squares[:, QUICK_COLUMNS:] *= _SLOW_WEIGHT**2
    accelerating = smoothed(track.needed[:, :3], track.rate) - (0.0, 0.0, 1.0)
    both = np.column_stack([squares.sum(axis=1), np.sum(accelerating**2, axis=1)])
    both[np.isnan(gauge.errors[:, 2])] = np.nan
    misfit, vigour = slow_part(both, track.rate).T
    allowed = _AT_REST**2 + _OF_VIGOUR**2 * vigour + (_OF_LOAD * _loads(gauge)) ** 2
    return np.sqrt(misfit / allowed)


def _loads(gauge: Gauge) -> Array:
    """The slow force [body weights], or how much it changes around each row if that is more."""
    track = gauge.track
    slow = slow_part(gauge.imbalance(track)[:, :3], track.rate)
    known = np.flatnonzero(np.isfinite(slow[:, 2]))
    steps = np.zeros(len(track))
    if len(known):
        reach = round(SLOW * track.rate)
        padded = np.pad(np.nan_to_num(slow[known]), ((reach, reach), (0, 0)), "edge")
        steps[known] = np.linalg.norm(padded[2 * reach :] - padded[: len(known)], axis=1)
    return np.minimum(np.fmax(steps, np.linalg.norm(slow, axis=1)), _LARGEST_LOAD)
