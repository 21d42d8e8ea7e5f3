"""Forces that are late or early, by a fixed time or by one that drifts.

A delay is positive if the forces are late. It is what to add to the time offset.
"""

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.misfit.bands import slow_part, smoothed
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.fit import Fit, refined, tried
from hpf_dynamics.misfit.track import Track

_REACH = 2.0  # [s] to either side
_LEAST_OVERLAP = 0.6  # share of the rows
_PROPOSALS = 4
_NUDGE = 0.004  # [s]
_WINDOWS = 12  # in each of which a drifting delay counts as fixed
_DRIFT_REACH = 0.5  # [s] to either side
_LONGEST_STEP = 0.15  # [s] between rows that are interpolated


def delayed(track: Track, first: float, last: float | None = None) -> Track:
    """Corrected for a delay [s] that goes from `first` in the first row to `last` in the last."""
    time = track.time
    wanted = time + np.interp(time, time[[0, -1]], [first, first if last is None else last])
    rows = (np.searchsorted(time, wanted) - 1).clip(0, len(time) - 2)
    steps = time[rows + 1] - time[rows]
    share = (wanted - time[rows]) / steps
    share[(share < 0) | (share > 1) | (steps > _LONGEST_STEP)] = np.nan
    source = track.in_world() if track.from_plates else track.wrenches
    moved = source[rows] + share[:, None, None] * (source[rows + 1] - source[rows])
    return track.with_world_wrenches(moved) if track.from_plates else track.with_wrenches(moved)


def fit_shift(gauge: Gauge, reach: float = _REACH) -> Fit:
    """The delay [s], within `reach` [s]. The force's size proposes some, and the misfit chooses."""
    delays, squares, counts = _lag_table(gauge, reach, windows=1)
    enough = counts[0] > _LEAST_OVERLAP * counts.max()
    costs = np.where(enough, squares[0] / np.maximum(counts[0], 1), np.inf)
    around = np.pad(costs, 1, constant_values=np.inf)
    dips = np.flatnonzero((costs < around[:-2]) & (costs <= around[2:]))
    lowest = dips[np.argsort(costs[dips])][:_PROPOSALS]
    nearest = dips[np.argsort(np.abs(delays[dips]))][:2]
    proposals = np.union1d(delays[lowest], [0.0, *delays[nearest]])
    fits = [tried(gauge, delayed(gauge.track, delay), [delay]) for delay in proposals]
    # An even gait fits again a stride later, so a longer delay must be clearly better.
    best = min(fits, key=lambda fit: fit.left * (1 + abs(fit.values[0])))
    return refined(gauge, delayed, best.values, [_NUDGE])


def fit_drift(gauge: Gauge, reach: float = _DRIFT_REACH) -> Fit:
    """The delays [s] in the track's first row and in its last, each within `reach` [s]."""
    delays, squares, counts = _lag_table(gauge, reach, _WINDOWS)
    costs = squares / np.maximum(counts, 1)
    time = gauge.track.time
    middles = time[((np.arange(_WINDOWS) + 0.5) * len(time) / _WINDOWS).astype(int)]
    progress = (middles - time[0]) / (time[-1] - time[0])
    first, last = np.indices((len(delays), len(delays))).reshape(2, -1, 1)
    lines = np.rint(first + progress * (last - first)).astype(int)
    totals = costs[np.arange(_WINDOWS), lines].sum(axis=1)
    sizes = np.abs(delays[lines]).mean(axis=1)
    best = np.argmin(totals * (1 + sizes))
    start = [delays[first[best, 0]], delays[last[best, 0]]]
    return refined(gauge, delayed, start, [_NUDGE, _NUDGE])


def _lag_table(gauge: Gauge, reach: float, windows: int) -> tuple[Array, Array, Array]:
    """Delays [s]; and for each window and delay, the force's squared error and its rows' count."""
    track = gauge.track
    borne = np.linalg.norm(track.wrenches[..., :3], axis=-1).sum(axis=1) / gauge.weight
    both = smoothed(np.column_stack([borne, track.needed[:, 2]]), track.rate)
    measured, needed = (both - slow_part(both, track.rate)).T
    most = min(round(reach * track.rate), len(track) // 2)
    padded = np.pad(measured, most, constant_values=np.nan)
    sums = np.zeros((2, windows, 2 * most + 1))
    for window, rows in enumerate(np.array_split(np.arange(len(track)), windows)):
        if len(rows):
            sums[:, window] = _slid(padded[rows[0] : rows[-1] + 2 * most + 1], needed[rows])
    return np.arange(-most, most + 1) / track.rate, sums[0], sums[1]


def _slid(long: Array, short: Array) -> tuple[Array, Array]:
    """At each lag, the sum of (long - short)^2 over the rows that both know, and their count."""
    has_long, has_short = np.isfinite(long).astype(float), np.isfinite(short).astype(float)
    long, short = np.nan_to_num(long), np.nan_to_num(short)
    squares = np.correlate(long**2, has_short) + np.correlate(has_long, short**2)
    return squares - 2 * np.correlate(long, short), np.correlate(has_long, has_short)
