"""Which hand bears the force? The balance of moments says.

    unexplained moment = M_middle + side M_difference + a bias + noise

`side` is 1 for the left hand, -1 for the right and 0 for both alike. The bias is the model's error
in its centre of mass. A Kalman filter follows both, in axes that turn with the person.
"""

import math

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import Vector
from hpf_core.kernels.compiling import kernel

_SIDE = 3  # its place in the state, after the bias
_STATES = 4

# About forward, left and up. The error fore and aft is large, and changes with every bend.
_BIAS_STDS = (8.0, 20.0, 4.0)  # [N m]
_BIAS_TIMES = (600.0, 2.0, 60.0)  # [s] over which it is correlated
_HANDOVER_TIME = 10.0  # [s] in which a held load's side becomes unknown
_EMPTY_TIME = 0.5  # [s] in which empty hands forget it
_USUAL_SIDES = (-1.0, 0.0, 1.0)
_USUAL_SPREAD = 0.2  # of the side about each of them

SIDE_FILTER = np.dtype(
    [
        ("mean", float, _STATES),
        ("covariance", float, (_STATES, _STATES)),
        ("doubts", float, 3),  # [N^2 m^2] that `doubt_bias` has added
        ("with_moment", float, _STATES),
    ],
    align=True,
)


@kernel
def forget_side(state: Records) -> None:
    state.mean[:] = 0.0
    state.doubts[:] = 0.0
    state.covariance[:] = 0.0
    state.covariance[_SIDE, _SIDE] = 1.0
    for axis in range(3):
        state.covariance[axis, axis] = _BIAS_STDS[axis] ** 2


@kernel
def doubt_bias(state: Records, moment: Vector) -> None:
    """A `moment` [N m] that was taken off as the shoes' may be wrong by as much as itself."""
    for axis in range(3):
        added = max(moment[axis] ** 2 - state.doubts[axis], 0.0)
        state.covariance[axis, axis] += added
        state.doubts[axis] += added


@kernel
def follow_side(
    state: Records, moment: Vector, difference: Vector, variance: float, loaded: bool, dt: float
) -> None:
    """Take in the `moment` [N m] that is unexplained if both hands bear alike."""
    for axis in range(3):
        _relax(state, axis, _BIAS_STDS[axis], dt / _BIAS_TIMES[axis])
    if loaded:  # fading would leak a held load into the bias
        unknown = max(1.0 - state.covariance[_SIDE, _SIDE], 0.0)
        state.covariance[_SIDE, _SIDE] += min(dt / _HANDOVER_TIME, unknown)
    else:
        _relax(state, _SIDE, 1.0, dt / _EMPTY_TIME)
    for axis in range(3):
        _correct(state, axis, moment[axis], difference[axis], variance)
    _keep_between_hands(state)


@kernel
def likely_side(state: Records) -> float:
    """The mean side, given that most loads are in one hand or shared evenly."""
    side = state.mean[_SIDE]
    variance = side_variance(state) + _USUAL_SPREAD**2
    total = weights = 0.0
    for usual in _USUAL_SIDES:
        weight = math.exp(-((side - usual) ** 2) / (2 * variance))
        total += weight * (usual + (side - usual) * _USUAL_SPREAD**2 / variance)
        weights += weight
    return total / weights


@kernel
def side_variance(state: Records) -> float:
    return state.covariance[_SIDE, _SIDE]


@kernel
def _keep_between_hands(state: Records) -> None:
    """A moment that even one hand alone cannot explain is bias."""
    excess = state.mean[_SIDE] - min(max(state.mean[_SIDE], -1.0), 1.0)
    for row in range(_STATES):
        state.mean[row] -= excess * state.covariance[row, _SIDE] / side_variance(state)


@kernel
def _relax(state: Records, index: int, std: float, elapsed: float) -> None:
    """A Gauss-Markov step: the state fades towards zero, and its spread settles at `std`."""
    kept = math.exp(-elapsed)
    state.mean[index] *= kept
    for other in range(_STATES):
        state.covariance[index, other] *= kept
        state.covariance[other, index] *= kept
    state.covariance[index, index] += std**2 * (1.0 - kept**2)


@kernel
def _correct(state: Records, axis: int, moment: float, difference: float, variance: float) -> None:
    """For y = h x: with c = P h and s = h c + R, x += c (y - h x) / s and P -= c c^T / s."""
    shared = state.with_moment
    for row in range(_STATES):
        shared[row] = state.covariance[row, axis] + difference * state.covariance[row, _SIDE]
    spread = shared[axis] + difference * shared[_SIDE] + variance
    innovation = moment - state.mean[axis] - difference * state.mean[_SIDE]
    for row in range(_STATES):
        state.mean[row] += shared[row] * innovation / spread
        for column in range(_STATES):
            state.covariance[row, column] -= shared[row] * shared[column] / spread
