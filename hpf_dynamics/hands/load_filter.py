"""Which forces on the hands explain the rate of momentum?

    imbalance = the hands' forces + a slow bias + noise

A Kalman filter carries each frame's posterior to the next as its prior. The left hand's force is
total / 2 + split, and the right hand's total / 2 - split. The bias stands for what shoes and model
get steadily wrong: a horizontal force at the feet, and a moment. Both turn with the person.
"""

import math

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import ZERO, Vector, add, put, scale, unit, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer, add_point, apply, invert
from hpf_core.kernels.spatial import X, Y, Z, accumulate, force_at, inner
from hpf_dynamics.balance import balance_variances
from hpf_dynamics.segments import FOOT_SEGMENTS, HAND_SEGMENTS, LEFT, RIGHT

# Where each part of the state starts. The bias's force is horizontal, so it has two numbers.
_TOTAL = 0
_SPLIT = 3
_BIAS_MOMENT = 6
_BIAS_FORCE = 9
_STATES = 11

_FIRST_LOAD_TIME = 9.0  # [s]: at the start, the load is as uncertain as after this much drift
_FIRST_PUSH_TIME = 0.25  # [s]: a push from the very start is more likely the shoes' bias
_SPLIT_FLOOR = 0.5  # [N] by which empty hands may differ
_SPLIT_TIME = 2.0  # [s] in which a load may pass from one hand to the other
_BIAS_MOMENT_STD = 8.0  # [N m]
_BIAS_FORCE_STD = 20.0  # [N]
_BIAS_TIME = 600.0  # [s] over which the bias is correlated
_GRIP_MOMENT_STD = 0.05  # [N m]
_ERROR_TIME = 0.1  # [s] over which the balance's error is correlated
_LEAST_VARIANCE = 1e-6  # [N^2, N^2 m^2]: keeps an exact balance invertible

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
    force_variance = repeats * force + _LEAST_VARIANCE
    moment_variance = repeats * moment + _LEAST_VARIANCE
    _write_innovation(state, imbalance, force_variance, moment_variance)
    _correct(state)


@kernel
def _write_innovation(
    state: Records, imbalance: Array, force_variance: float, moment_variance: float
) -> None:
    """y = imbalance - H x and S = H P H^T + R, where H^T is `effect`, and P H^T `with_balance`."""
    put(state.innovation, imbalance)
    state.innovation_covariance[:] = 0.0
    add_point(state.innovation_covariance, ZERO, force_variance, moment_variance)
    state.with_balance[:] = 0.0
    for index in range(_STATES):
        accumulate(state.innovation, state.effect[index], -state.mean[index])
        for other in range(_STATES):
            accumulate(
                state.with_balance[index], state.effect[other], state.covariance[index, other]
            )
        add_outer(state.innovation_covariance, state.effect[index], state.with_balance[index], 1.0)


@kernel
def _correct(state: Records) -> None:
    """With the gain K = P H^T S^-1: x += K y, and P -= K H P."""
    invert(state.innovation_covariance)
    for index in range(_STATES):
        apply(state.gain[index], state.innovation_covariance, state.with_balance[index])
        state.mean[index] += inner(state.gain[index], state.innovation)
        for other in range(index + 1):
            state.covariance[index, other] -= inner(state.gain[index], state.with_balance[other])
            state.covariance[other, index] = state.covariance[index, other]


@kernel
def _predict(state: Records, dt: float, settings: Records) -> None:
    for axis in range(3):
        drift = settings.load_drift if axis == Z else settings.push_drift
        first = _FIRST_LOAD_TIME if axis == Z else _FIRST_PUSH_TIME
        elapsed = first if math.isinf(dt) else dt
        state.covariance[_TOTAL + axis, _TOTAL + axis] += drift**2 * elapsed
        # Empty hands have no load to split, so an error in the moment cannot become a couple.
        widest_split = _SPLIT_FLOOR + abs(state.mean[_TOTAL + axis]) / 2
        _wander(state, _SPLIT + axis, widest_split, min(dt / _SPLIT_TIME, 1.0))
        _relax(state, _BIAS_MOMENT + axis, _BIAS_MOMENT_STD, dt / _BIAS_TIME)
        if axis != Z:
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
def _write_effects(
    state: Records, segments: Records, left_axis: Vector, free_hands: tuple[bool, bool]
) -> None:
    left_hand = vector(segments[HAND_SEGMENTS[LEFT]].centre)
    right_hand = vector(segments[HAND_SEGMENTS[RIGHT]].centre)
    for axis in range(3):
        left = force_at(left_hand, scale(free_hands[LEFT], unit(axis)))
        right = force_at(right_hand, scale(free_hands[RIGHT], unit(axis)))
        for row in range(6):
            state.effect[_TOTAL + axis, row] = (left[row] + right[row]) / 2
            state.effect[_SPLIT + axis, row] = left[row] - right[row]

    left_foot = vector(segments[FOOT_SEGMENTS[LEFT]].centre)
    right_foot = vector(segments[FOOT_SEGMENTS[RIGHT]].centre)
    between_feet = scale(0.5, add(left_foot, right_foot))
    body_axes = _level_axes(left_axis)
    for axis in range(3):
        put(state.effect[_BIAS_MOMENT + axis], ZERO + body_axes[axis])
        if axis != Z:
            put(state.effect[_BIAS_FORCE + axis], force_at(between_feet, body_axes[axis]))


@kernel
def _level_axes(left_axis: Vector) -> tuple[Vector, Vector, Vector]:
    """Forward, left and up, for a person whose pelvis has `left_axis`."""
    heading = math.atan2(-left_axis[X], left_axis[Y])
    cosine, sine = math.cos(heading), math.sin(heading)
    return (cosine, sine, 0.0), (-sine, cosine, 0.0), unit(Z)


@kernel
def write_hand(state: Records, hand: Records, side: int) -> None:
    """Give a hand its estimated wrench and covariance."""
    sign = 1.0 if side == LEFT else -1.0
    centre = vector(hand.centre)
    add_point(hand.external_covariance, centre, 0.0, _GRIP_MOMENT_STD**2)
    for axis in range(3):
        direction = force_at(centre, unit(axis))
        accumulate(hand.external, direction, _hands_part(state.mean, axis, sign))
        for other in range(3):
            with_total = _hands_part(state.covariance[_TOTAL + other], axis, sign)
            with_split = _hands_part(state.covariance[_SPLIT + other], axis, sign)
            covariance = with_total / 2 + sign * with_split
            add_outer(
                hand.external_covariance, direction, force_at(centre, unit(other)), covariance
            )


@kernel
def _hands_part(states: Array, axis: int, sign: float) -> float:
    return states[_TOTAL + axis] / 2 + sign * states[_SPLIT + axis]


@kernel
def subtract_bias(state: Records, wrench: Array) -> None:
    """Take the bias out of a wrench about the pelvis."""
    for index in range(_BIAS_MOMENT, _STATES):
        accumulate(wrench, state.effect[index], -state.mean[index])
