"""The last samples of a stream, and their places on a uniform grid."""

import bisect
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array, Indices

FURTHEST_SLOT = 256  # either way
_KEPT = 2 * FURTHEST_SLOT + 1  # rows
_FEWEST_BEFORE = 3  # rows, however slow the stream is
_SAME_STEP = 2e-3  # share of a step: a suit's stamps are steered by less
_ONE_PERIOD = (0.6, 1.5)  # of the median step
_OFF_GRID = 0.45  # periods

Slots = range | tuple[int, ...]


class Neighbours(NamedTuple):
    rows: Array
    slots: Slots  # periods from the sample in question; a lost sample leaves one out
    period: float  # [s]


class SampleWindow:
    """Rows of numbers at increasing times."""

    def __init__(self) -> None:
        self._times: list[float] = []  # [s]
        self._rows: Array = np.zeros(0)
        self._step = 0.0  # [s]
        self._even_since = 0.0  # [s], from when every step has been that one

    def append(self, time: float, row: Array) -> None:
        times = self._times
        if not times:
            self._rows = np.empty((2 * _KEPT, len(row)))
        elif abs(time - times[-1] - self._step) > _SAME_STEP * self._step:
            self._step = time - times[-1]
            self._even_since = times[-1]
        if len(times) == len(self._rows):
            self._rows[:_KEPT] = self._rows[_KEPT:]
            del times[:_KEPT]
        self._rows[len(times)] = row
        times.append(time)

    def around(self, time: float, before: float, after: float) -> Neighbours | None:
        """From `before` to `after` [s] around the row at `time`. None if that row is alone."""
        times = self._times
        own = bisect.bisect_left(times, time)
        start = min(bisect.bisect_left(times, time - before), own - _FEWEST_BEFORE)
        start = max(start, own - FURTHEST_SLOT, 0)
        stop = min(bisect.bisect_right(times, time + after), own + FURTHEST_SLOT + 1)
        steps = stop - start - 1
        if steps < 1:
            return None
        rows = self._rows[start:stop]
        if times[start] >= self._even_since:
            period = (times[stop - 1] - times[start]) / steps
            return Neighbours(rows, range(start - own, stop - own), period)
        kept, slots, period = _on_grid(np.array(times[start:stop]) - time)
        return Neighbours(rows[kept], tuple(slots.tolist()), period)


def _on_grid(times: Array) -> tuple[Indices, Indices, float]:
    """Which of `times` [s] lie on a grid through 0, their slots, and its period [s].

    As in a recording, jitter is taken to be in the stamps. Where the rate changes, the samples
    that fall between two slots are left out.
    """
    steps = np.sort(times[1:] - times[:-1])
    median = steps[(len(steps) - 1) // 2]
    first, last = steps.searchsorted([share * median for share in _ONE_PERIOD])
    period = float(steps[first:last].sum() / (last - first))
    places = times / period
    slots = np.rint(places)
    usable = (np.abs(places - slots) < _OFF_GRID) & (np.abs(slots) <= FURTHEST_SLOT)
    # Of two samples in one slot, the nearer.
    shared = np.flatnonzero(slots[1:] == slots[:-1])
    if len(shared):
        distances = np.abs(places - slots)
        usable[shared + (distances[shared + 1] >= distances[shared])] = False
    kept = np.flatnonzero(usable)
    return kept, slots[kept].astype(np.int64), period
