"""The last samples of a stream, and their places on a uniform grid."""

import bisect

import numpy as np

from hpf_core.arrays import Array, Indices

_FIRST_CAPACITY = 256  # rows
_SAME_STEP = 1e-4  # share of a step: stamps are rounded to nanoseconds
_ONE_PERIOD = (0.6, 1.5)  # of the median step
_OFF_GRID = 0.45  # periods


class SampleWindow:
    """Rows of `width` numbers at increasing times."""

    def __init__(self, width: int) -> None:
        self.times: list[float] = []  # [s]
        self._rows = np.empty((_FIRST_CAPACITY, width))
        self._step = 0.0  # [s]
        self._even_since = 0.0  # [s], from when every step has been that one

    def append(self, time: float, row: Array, needed_from: float) -> None:
        """Rows before the time `needed_from` [s] may be forgotten."""
        if len(self.times) == len(self._rows):
            stale = bisect.bisect_left(self.times, needed_from)
            kept = self._rows[stale:]
            self._rows = np.concatenate([kept, np.empty((_FIRST_CAPACITY, kept.shape[1]))])
            del self.times[:stale]
        if self.times:
            step = time - self.times[-1]
            if abs(step - self._step) > _SAME_STEP * step:
                self._step = step
                self._even_since = self.times[-1]
        self._rows[len(self.times)] = row
        self.times.append(time)

    def around(
        self, time: float, before: float, after: float
    ) -> tuple[Array, range | tuple[int, ...], float]:
        """The rows from `before` to `after` [s] around that at `time`, their slots, and the period.

        The row at `time` has slot 0. A lost sample leaves its slot empty.
        """
        start = bisect.bisect_left(self.times, time - before)
        stop = bisect.bisect_right(self.times, time + after)
        rows = self._rows[start:stop]
        if len(rows) == 1 or self.times[start] >= self._even_since:
            own = bisect.bisect_left(self.times, time)
            return rows, range(start - own, stop - own), self._step
        kept, slots, period = _on_grid(np.array(self.times[start:stop]) - time)
        return rows[kept], tuple(slots.tolist()), period


def _on_grid(times: Array) -> tuple[Indices, Indices, float]:
    """Which of `times` [s] lie on a grid through 0, their slots, and its period [s]."""
    steps = np.sort(times[1:] - times[:-1])
    median = steps[(len(steps) - 1) // 2]
    first, last = steps.searchsorted([share * median for share in _ONE_PERIOD])
    period = float(steps[first:last].sum() / (last - first))
    places = times / period
    slots = np.rint(places)
    kept = np.flatnonzero(np.abs(places - slots) < _OFF_GRID)
    return kept, slots[kept].astype(np.int64), period
