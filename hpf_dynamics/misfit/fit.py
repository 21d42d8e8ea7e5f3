"""A correction to a track's wrenches, with how much misfit it removes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.misfit.errors import LEANING_COLUMNS, QUICK_COLUMNS, Gauge
from hpf_dynamics.misfit.track import Track

Correction = Callable[..., Track]  # of a track and some numbers

_MOST_STEPS = 5
_DAMPING = 1e-9  # misfit of a step of one nudge, so that what nothing shows stays as it is


@dataclass(frozen=True, eq=False)
class Fit:
    values: tuple[float, ...]
    corrected: Track
    before: Array  # each row's squared misfit [body weights^2], NaN unless both are known
    after: Array
    by_column: Array  # sum(before - after) in each column of the errors

    @property
    def removed(self) -> float:
        """The share of the squared misfit that the correction removes. Negative if it adds."""
        before = np.nansum(self.before)
        return float(1 - np.nansum(self.after) / before) if before > 0 else 0.0

    @property
    def left(self) -> float:
        """The share that it leaves."""
        return 1 - self.removed

    @property
    def rows(self) -> int:
        """That could be compared."""
        return int(np.isfinite(self.before).sum())

    @property
    def gain(self) -> float:
        """The RMS of what it removes [body weights]."""
        return self._rms(self.by_column.sum())

    @property
    def firm_gain(self) -> float:
        """The same, without the leaning, which a wrong posture could explain as well."""
        return self._rms(self.by_column.sum() - self.by_column[LEANING_COLUMNS].sum())

    @property
    def quick_gain(self) -> float:
        """The same, in what changes quickly alone."""
        return self._rms(self.by_column[:QUICK_COLUMNS].sum())

    def _rms(self, squares: float) -> float:
        return float(np.sqrt(max(squares, 0) / max(self.rows, 1)))


def tried(gauge: Gauge, corrected: Track, values: Sequence[float] = ()) -> Fit:
    errors = gauge.errors_of(corrected)
    known = np.isfinite(errors + gauge.errors)
    is_compared = known[:, 2]  # the vertical force, which every sensor has
    old, new = np.where(known & is_compared[:, None], [gauge.errors, errors], 0.0) ** 2
    before, after = np.where(is_compared, [old.sum(axis=1), new.sum(axis=1)], np.nan)
    return Fit(tuple(map(float, values)), corrected, before, after, np.sum(old - new, axis=0))


def refined(
    gauge: Gauge, correct: Correction, start: Sequence[float], nudges: Sequence[float]
) -> Fit:
    """Gauss and Newton's method. A nudge is a change of a value that is too small to matter."""

    def errors_at(values: Array) -> Array:
        return gauge.errors_of(correct(gauge.track, *values)).ravel()

    values = np.array(start, float)
    for _ in range(_MOST_STEPS):
        errors = errors_at(values) if values.any() else gauge.errors.ravel()
        slopes = np.array([errors_at(values + nudge) - errors for nudge in np.diag(nudges)])
        known = np.isfinite(slopes.sum(axis=0))
        slopes = slopes[:, known]
        damping = _DAMPING * len(gauge.track) * np.eye(len(values))
        step = -np.linalg.solve(slopes @ slopes.T + damping, slopes @ errors[known])
        values += step * nudges
        if np.abs(step).max() < 1:
            break
    return tried(gauge, correct(gauge.track, *values), values.tolist())
