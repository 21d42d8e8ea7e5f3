"""The force on the hands with hindsight: smoothed both ways in time, and kept only on evidence.

    min Σ (y - x)² / R + Σ (Δx)² / Q

y is the unexplained force along one axis, and x the hands'. Q is widened where x changes fast, and
the problem solved again, so a grasp stays sharp while a hold is averaged.
"""

import numpy as np
from scipy.linalg import solveh_banded

from hpf_core.arrays import Array, Mask, Records, true_runs
from hpf_core.kernels.spatial import Z
from hpf_dynamics.ground.supports.kinds import FEET_ALONE
from hpf_dynamics.hands.force_filter import STANCE_STDS
from hpf_dynamics.hands.wrenches import SETTLING_TIME
from hpf_dynamics.types import DynamicsParameters

_ROUNDS = 5
_FIRST_DRIFT = 8.0  # times the usual: a smooth start would never find the edges
_HOLDING_DRIFT = 0.5  # times the usual, between edges
_LEAST_DRIFT = 1e-2  # [N/s^0.5]
_RAMP_TIME = 0.1  # [s] for which a rate of change is taken to last
_RAMP_WINDOW = 0.2  # [s] over which it is averaged, or ramps would become stairs
_SPELL_LEVEL = 1.5  # times STANCE_STDS, over which a spell of force lasts
_SHORTEST_SPELL = 0.2  # [s]
_PROOF = 4.0  # standard deviations of a spell's mean
_LASTING_VARIANCE = 0.5  # share of the bias's variance that lasts through a spell
_LONGEST_STEP = 0.15  # [s], beyond which there is a gap
_DOUBT_AT_ENDS = 1e4  # times the variance
_SEAT_TIME = 0.5  # [s] that it takes to sit down or to rise
_FEWEST_NOTES = 3


def smoothed_forces(
    time: Array, notes: Records, parameters: DynamicsParameters, at: Array
) -> Array:
    """(len(at), 3) [N] along the level axes, from the `notes` of the instants at `time` [s]."""
    forces = np.zeros((len(at), 3))
    if len(time) < _FEWEST_NOTES:
        return forces
    weights = 1 / (notes["variance"] * np.where(_before_an_end(time), _DOUBT_AT_ENDS, 1.0))
    drifts = parameters.push_drift, parameters.push_drift, parameters.load_drift
    for axis, drift in enumerate(drifts):
        unexplained = notes["unexplained"][:, axis]
        if axis == Z:
            unexplained = np.where(_near_a_seat(time, notes), unexplained.clip(max=0), unexplained)
        smooth = _smooth(time, unexplained, weights, max(drift, _LEAST_DRIFT))
        lasting = _LASTING_VARIANCE * (notes["bias_variances"][:, axis] + STANCE_STDS[axis] ** 2)
        proven = np.zeros(len(time))
        for spell in _spells(time, smooth, _SPELL_LEVEL * STANCE_STDS[axis]):
            if _is_proven(unexplained[spell], weights[spell], lasting[spell]):
                proven[spell] = smooth[spell]
        forces[:, axis] = np.interp(at, time, proven)
    return forces


def _near_a_seat(time: Array, notes: Records) -> Mask:
    """A seat bears some weight before it is found, and after it is lost. That is no pull."""
    seated = time[notes["other_support"] > FEET_ALONE]
    return np.searchsorted(seated, time - _SEAT_TIME) < np.searchsorted(seated, time + _SEAT_TIME)


def _before_an_end(time: Array) -> Mask:
    ends = time[np.diff(time, append=np.inf) > _LONGEST_STEP]
    return ends[np.searchsorted(ends, time)] - time < SETTLING_TIME


def _smooth(time: Array, values: Array, weights: Array, drift: float) -> Array:
    periods = np.diff(time)
    half_window = round(_RAMP_WINDOW / 2 / float(np.median(periods)))
    step_variances = (_FIRST_DRIFT * drift) ** 2 * periods
    for _ in range(_ROUNDS):
        bands = np.stack([weights, np.append(-1 / step_variances, 0.0)])
        bands[0, :-1] += 1 / step_variances
        bands[0, 1:] += 1 / step_variances
        smooth = solveh_banded(bands, weights * values, lower=True, check_finite=False)
        rates = _moving_mean(np.diff(smooth) / periods, half_window)
        step_variances = ((_HOLDING_DRIFT * drift) ** 2 + _RAMP_TIME * rates**2) * periods
    return smooth


def _moving_mean(values: Array, half_window: int) -> Array:
    window = 2 * half_window + 1
    return np.convolve(np.pad(values, half_window, "edge"), np.full(window, 1 / window), "valid")


def _spells(time: Array, force: Array, level: float) -> list[slice]:
    spells = [*true_runs(force > level), *true_runs(force < -level)]
    return [spell for spell in spells if time[spell.stop - 1] - time[spell.start] > _SHORTEST_SPELL]


def _is_proven(values: Array, weights: Array, lasting_variances: Array) -> bool:
    variance = 1 / weights.sum() + lasting_variances.mean()
    return bool(np.average(values, weights=weights) ** 2 > _PROOF**2 * variance)
