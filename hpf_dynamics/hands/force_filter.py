"""Is there a force on the hands along one axis, and how large is it?

    unexplained force = the hands' force + a slow bias + noise

One Kalman filter follows the sum, which is the `level`. Another follows the bias, while the hands
seem empty. Their difference is reported only once it has stood clear of its error for a while.
"""

import math

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.compiling import kernel

# Forward, left and up [N]. The bias is the shoes' offset, and upwards an error in the body's mass.
BIAS_STDS = (40.0, 40.0, 5.0)
# What a change of stance does to it: half a degree of tilt turns 1% of the weight sideways.
STANCE_STDS = (7.0, 7.0, 2.5)

_ERROR_TIME = 0.05  # [s] over which the noise is correlated
_FIRST_LOAD_STD = 30.0  # [N]
_BIAS_TIME = 1800.0  # [s] over which the bias is correlated
_BIAS_CAUTION = 10.0  # times the noise's variance, lest the bias follow a load as it sets in
_WIDEST_BIAS = 3.0  # standard deviations
_SURPRISE_TIME = 0.2  # [s] over which the level's lag is averaged
_LEAST_SURPRISE = 2.0  # standard deviations of that lag, from which the load has jumped
_PRESENT = 3.0  # standard deviations from which there is a force
_ABSENT = 1.5  # and under which it has gone
_LIKE_BIAS = 2.0  # and under which the bias is learnt
_PROOF_TIME = 0.15  # [s] for which a force must stand clear: a heel strike does not
_QUICKEST_PROOF = 5.0  # times as fast, for a force that stands far clearer
_FADE_TIME = 0.05  # [s]

FORCE_FILTER = np.dtype(
    [
        ("level", float),
        ("level_variance", float),
        ("lag", float),
        ("bias", float),
        ("bias_variance", float),
        ("proven_for", float),  # [s]
        ("presence", float),  # from 0 to 1
    ],
    align=True,
)


@kernel
def forget_force(state: Records, axis: int) -> None:
    state.level = state.lag = state.bias = state.proven_for = state.presence = 0.0
    state.bias_variance = BIAS_STDS[axis] ** 2
    state.level_variance = _FIRST_LOAD_STD**2 + state.bias_variance


@kernel
def per_frame(variance: float, dt: float) -> float:
    """An error that outlasts a frame must not count once a frame, or the rate would matter."""
    return variance * max(_ERROR_TIME / dt, 1.0)


@kernel
def follow_force(
    state: Records, axis: int, force: float, variance: float, drift: float, dt: float
) -> None:
    """Take in an unexplained `force` [N]. A load drifts by `drift` [N/s^0.5], unless it jumps."""
    _follow_level(state, force, variance, drift, dt)
    state.bias_variance += (BIAS_STDS[axis] ** 2 - state.bias_variance) * _part(dt, _BIAS_TIME)
    clearance = abs(state.level - state.bias) / math.sqrt(force_variance(state, axis))
    if clearance > _PRESENT:
        state.proven_for += dt * min((clearance / _PRESENT) ** 2, _QUICKEST_PROOF)
    elif clearance < _ABSENT or state.proven_for < _PROOF_TIME:
        state.proven_for = 0.0
    if state.proven_for == 0 and clearance < _LIKE_BIAS:
        _follow_bias(state, axis, force, variance)
    present = 1.0 if state.proven_for >= _PROOF_TIME else 0.0
    state.presence += (present - state.presence) * _part(dt, _FADE_TIME)


@kernel
def force_variance(state: Records, axis: int) -> float:
    """[N^2] of the level less the bias."""
    return state.level_variance + state.bias_variance + STANCE_STDS[axis] ** 2


@kernel
def _follow_level(state: Records, force: float, variance: float, drift: float, dt: float) -> None:
    """A lag that noise cannot explain widens the level's variance, so that it catches up."""
    part = _part(dt, _SURPRISE_TIME)
    state.lag += (force - state.level - state.lag) * part
    usual_lag = variance * part / (2 - part) + state.level_variance
    surprise = max(state.lag**2 - _LEAST_SURPRISE**2 * usual_lag, 0.0)
    state.level_variance += drift**2 * dt + surprise * part
    gain = state.level_variance / (state.level_variance + variance)
    state.level += gain * (force - state.level)
    state.level_variance *= 1 - gain


@kernel
def _follow_bias(state: Records, axis: int, force: float, variance: float) -> None:
    gain = state.bias_variance / (state.bias_variance + _BIAS_CAUTION * variance)
    widest = _WIDEST_BIAS * BIAS_STDS[axis]  # or a bucket that fills slowly would never show
    state.bias = min(max(state.bias + gain * (force - state.bias), -widest), widest)
    state.bias_variance *= 1 - gain


@kernel
def _part(dt: float, time_constant: float) -> float:
    """How far a first-order lag moves in `dt`."""
    return 1.0 - math.exp(-dt / time_constant)
