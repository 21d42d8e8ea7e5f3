"""The first task: which external wrenches explain the rate of momentum?

    imbalance = the hands' forces + a slow bias + noise

A Kalman filter carries each frame's posterior to the next as its prior. The left hand's force is
total / 2 + split, and the right hand's total / 2 - split. The bias stands for what shoes and model
get steadily wrong: a horizontal force at the feet, and a moment. Both turn with the person.
"""

import math

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import ZERO, Vector, add, cross, scale, unit, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer, add_point, apply, invert
from hpf_model.anatomy import INDEX

LEFT_HAND, RIGHT_HAND = INDEX["LeftHand"], INDEX["RightHand"]
LEFT_FOOT, RIGHT_FOOT = INDEX["LeftFoot"], INDEX["RightFoot"]

_TOTAL, _SPLIT, _BIAS_MOMENT, _BIAS_FORCE, _STATES = 0, 3, 6, 9, 11
_FIRST_LOAD_TIME = 9.0  # [s]: at the start, the load is as uncertain as after this much drift
_FIRST_PUSH_TIME = 0.25  # [s]: a push from the very start is more likely the shoes' bias
_SPLIT_FLOOR, _SPLIT_TIME = 0.5, 2.0  # [N], [s]
_BIAS_MOMENT_STD, _BIAS_FORCE_STD, _BIAS_TIME = 8.0, 20.0, 600.0  # [N m], [N], [s]
_GRIP_MOMENT_STD = 0.05  # [N m]
_ERROR_TIME = 0.1  # [s] over which the balance's error is correlated
_BODY_LEVER = 0.3  # [m], at which an error in the inertial forces acts

LOAD_FILTER = np.dtype(
    [
        ("started", np.int64),
        ("mean", float, _STATES),
        ("covariance", float, (_STATES, _STATES)),
        ("effect", float, (_STATES, 6)),  # the wrench of a unit of each state, about the pelvis
        ("with_balance", float, (_STATES, 6)),
        ("gain", float, (_STATES, 6)),
        ("innovation", float, 6),
        ("innovation_covariance", float, (6, 6)),
    ],
    align=True,
)


@kernel
def balance_variances(settings: Records, vigour: float) -> tuple[float, float]:
    """The variance of the momentum balance's force [N^2] and moment [N^2 m^2]."""
    growth = settings.balance_growth * vigour
    force, moment = settings.balance_force_error, settings.balance_moment_error
    return (force + growth) ** 2, (moment + _BODY_LEVER * growth) ** 2


@kernel
def forget(state: Records) -> None:
    state.started = False
    state.mean[:] = 0.0
    state.covariance[:] = 0.0


@kernel
def update(
    state: Records,
    segments: Records,
    imbalance: Array,
    left_axis: Vector,
    free_hands: tuple[bool, bool],
    vigour: float,
    dt: float,
    settings: Records,
) -> None:
    """Take in one instant, `dt` [s] after the last."""
    dt = dt if state.started else math.inf
    state.started = True
    _predict(state, dt, settings)
    _write_effects(state, segments, left_axis, free_hands)
    # Errors that last longer than a frame must not count once a frame, or the rate would matter.
    repeats = max(_ERROR_TIME / dt, 1.0)
    force, moment = balance_variances(settings, vigour)
    spread = state.innovation_covariance
    spread[:] = 0.0
    add_point(spread, ZERO, repeats * force + 1e-6, repeats * moment + 1e-6)
    for row in range(6):
        state.innovation[row] = imbalance[row]
        for index in range(_STATES):
            state.innovation[row] -= state.effect[index, row] * state.mean[index]
            total = 0.0
            for other in range(_STATES):
                total += state.covariance[index, other] * state.effect[other, row]
            state.with_balance[index, row] = total
    for index in range(_STATES):
        add_outer(spread, state.effect[index], state.with_balance[index], 1.0)
    invert(spread)
    for index in range(_STATES):
        apply(state.gain[index], spread, state.with_balance[index])
        for row in range(6):
            state.mean[index] += state.gain[index, row] * state.innovation[row]
        for other in range(index + 1):
            for row in range(6):
                state.covariance[index, other] -= (
                    state.gain[index, row] * state.with_balance[other, row]
                )
            state.covariance[other, index] = state.covariance[index, other]


@kernel
def _predict(state: Records, dt: float, settings: Records) -> None:
    fresh = math.isinf(dt)
    for axis in range(3):
        drift = settings.load_drift if axis == 2 else settings.push_drift
        first = _FIRST_LOAD_TIME if axis == 2 else _FIRST_PUSH_TIME
        state.covariance[_TOTAL + axis, _TOTAL + axis] += drift**2 * (first if fresh else dt)
        # Empty hands have no load to split, so an error in the moment cannot become a couple.
        split = _SPLIT_FLOOR + 0.5 * abs(state.mean[_TOTAL + axis])
        _wander(state, _SPLIT + axis, split, min(dt / _SPLIT_TIME, 1.0))
        _relax(state, _BIAS_MOMENT + axis, _BIAS_MOMENT_STD, dt / _BIAS_TIME)
        if axis < 2:
            _relax(state, _BIAS_FORCE + axis, _BIAS_FORCE_STD, dt / _BIAS_TIME)


@kernel
def _relax(state: Records, index: int, std: float, elapsed: float) -> None:
    """A Gauss-Markov step: the state fades towards zero, and its spread settles at `std`."""
    kept = math.exp(-elapsed)
    _shrink(state, index, kept)
    state.covariance[index, index] += std**2 * (1.0 - kept**2)


@kernel
def _wander(state: Records, index: int, bound: float, elapsed: float) -> None:
    """A random walk, its RMS held within `bound`. Fading would leak a held load into the bias."""
    state.covariance[index, index] += bound**2 * elapsed
    size = math.sqrt(state.mean[index] ** 2 + state.covariance[index, index])
    _shrink(state, index, min(bound / size, 1.0))


@kernel
def _shrink(state: Records, index: int, kept: float) -> None:
    state.mean[index] *= kept
    for other in range(_STATES):
        state.covariance[index, other] *= kept
        state.covariance[other, index] *= kept


@kernel
def _unit_force(point: Vector, axis: Vector) -> Vector:
    return axis + cross(point, axis)


@kernel
def _write_effects(
    state: Records, segments: Records, left_axis: Vector, free_hands: tuple[bool, bool]
) -> None:
    heading = math.atan2(-left_axis[0], left_axis[1])
    cosine, sine = math.cos(heading), math.sin(heading)
    body_axes = (cosine, sine, 0.0), (-sine, cosine, 0.0), (0.0, 0.0, 1.0)
    feet = scale(0.5, add(vector(segments[LEFT_FOOT].centre), vector(segments[RIGHT_FOOT].centre)))
    for axis in range(3):
        left = _unit_force(vector(segments[LEFT_HAND].centre), scale(free_hands[0], unit(axis)))
        right = _unit_force(vector(segments[RIGHT_HAND].centre), scale(free_hands[1], unit(axis)))
        for row in range(6):
            state.effect[_TOTAL + axis, row] = 0.5 * (left[row] + right[row])
            state.effect[_SPLIT + axis, row] = left[row] - right[row]
            state.effect[_BIAS_MOMENT + axis, row] = (ZERO + body_axes[axis])[row]
            if axis < 2:
                state.effect[_BIAS_FORCE + axis, row] = _unit_force(feet, body_axes[axis])[row]


@kernel
def write_hand(state: Records, hand: Records, sign: float) -> None:
    """Give a hand its estimated wrench and covariance. `sign` is 1 on the left, -1 on the right."""
    centre, covariance = vector(hand.centre), state.covariance
    add_point(hand.external_covariance, centre, 0.0, _GRIP_MOMENT_STD**2)
    for axis in range(3):
        total, split, direction = _TOTAL + axis, _SPLIT + axis, _unit_force(centre, unit(axis))
        for row in range(6):
            hand.external[row] += (state.mean[total] / 2 + sign * state.mean[split]) * direction[
                row
            ]
        for other in range(3):
            with_total = (
                covariance[total, _TOTAL + other] / 2 + sign * covariance[split, _TOTAL + other]
            )
            with_split = (
                covariance[total, _SPLIT + other] / 2 + sign * covariance[split, _SPLIT + other]
            )
            entry = with_total / 2 + sign * with_split
            add_outer(hand.external_covariance, direction, _unit_force(centre, unit(other)), entry)


@kernel
def add_bias(state: Records, wrench: Array, factor: float) -> None:
    """Add `factor` times the bias, about the pelvis."""
    for index in range(_BIAS_MOMENT, _STATES):
        for row in range(6):
            wrench[row] += factor * state.mean[index] * state.effect[index, row]
