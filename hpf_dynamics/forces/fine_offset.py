"""Sharpen a time offset by the balance of momentum, and find the drift of the forces' clock."""

import dataclasses

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.forces.lags import APART, MOST_DRIFT
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import Offset, TrialForces
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.fit import Fit, refined
from hpf_dynamics.misfit.recorded import spread_track
from hpf_dynamics.misfit.timing import delayed
from hpf_dynamics.misfit.track import Track

_NUDGE = 0.002  # [s]
_FORCE_COLUMNS = 3  # of a gauge's errors
_OTHER_WEIGHT = 0.3
_FEWEST_ROWS = 10
_MOST_SHIFT = APART / 2  # [s]
# A drift is believed only if all of these are passed.
_SHORTEST_TRIAL = 10.0  # [s]
_LEAST_DRIFT = 0.005  # [s] over the whole trial
_DRIFT_LEAVES = 0.95  # of the squared misfit that a fixed offset leaves


def sharpened(offset: Offset, forces: TrialForces, target: Target) -> Offset:
    """`forces` have been placed by `offset`, which is right to some hundredths of a second."""
    gauge = _TimingGauge(spread_track(target.recording, forces, target.options.mass))
    shift = refined(gauge, delayed, [0.0], [_NUDGE])
    if shift.rows < _FEWEST_ROWS:
        return offset
    first = last = shift.values[0] if _is_sound(shift, _MOST_SHIFT) else 0.0
    if target.duration >= _SHORTEST_TRIAL:
        drifting = refined(gauge, delayed, [first, last], [_NUDGE, _NUDGE])
        if _is_sound(drifting, APART) and (offset.drift_s or _is_drift(drifting, shift, target)):
            first, last = drifting.values
    seconds, drift = offset.seconds + first, offset.drift_s + last - first
    if abs(drift) < _LEAST_DRIFT:
        seconds, drift = seconds + drift / 2, 0.0
    return dataclasses.replace(offset, seconds=seconds, drift_s=drift)


class _TimingGauge(Gauge):
    """Moments count for less: a misplaced sensor or centre of mass looks like a delay in them."""

    def errors_of(self, track: Track) -> Array:
        errors = super().errors_of(track)
        errors[:, _FORCE_COLUMNS:] *= _OTHER_WEIGHT
        return errors


def _is_sound(fit: Fit, reach: float) -> bool:
    return fit.removed > 0 and bool(np.all(np.abs(fit.values) < reach))


def _is_drift(drifting: Fit, shift: Fit, target: Target) -> bool:
    first, last = drifting.values
    is_plausible = _LEAST_DRIFT < abs(last - first) < MOST_DRIFT * target.duration + _LEAST_DRIFT
    return is_plausible and drifting.left < _DRIFT_LEAVES * shift.left
