"""The first task: give each hand without a sensor the force that the momentum balance asks for.

    f_hand = share (F - m a_hand),  m = max(-F_up, 0) / g

F comes from the balance of forces alone: the model's error in it is the rate of a bounded momentum,
and so averages out, while its error in the moment lasts as long as a posture. What pulls down is
taken to be a carried mass m. The moments only decide each hand's share.
"""

import math

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Quaternion,
    Vector,
    about,
    add,
    cross,
    inverse,
    norm,
    put,
    quaternion,
    rotate,
    scale,
    subtract,
    unit,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer, add_point
from hpf_core.kernels.spatial import X, Y, Z, accumulate, angular, force_at, linear
from hpf_dynamics.balance import balance_variances, explain
from hpf_dynamics.equations import acceleration_at
from hpf_dynamics.hands.force_filter import follow_force, force_variance, forget_force, per_frame
from hpf_dynamics.hands.side_filter import (
    doubt_bias,
    follow_side,
    forget_side,
    likely_side,
    side_variance,
)
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, HAND_SEGMENTS, LEFT, RIGHT
from hpf_dynamics.workspace import Workspace

SETTLING_TIME = 0.1  # [s] at a trial's ends, in which accelerations are poor

_VIGOUR_TIME = 0.3  # [s] in which a peak of vigour fades
_SLOW_ERROR = 0.4  # the share of the motion's error in the force that is slow enough to matter
_STRAY_LEVER = 0.5  # [m], at which a force that is still unexplained may act
_LEAST_FORCE = 1.0  # [N] that counts as one
_EMPTY_FORCE_STD = 1.5  # [N] on a hand
_GRIP_MOMENT_STD = 0.05  # [N m]
_LEAST_VARIANCE = 1e-6  # [N^2, N^2 m^2]: keeps an exact balance invertible


@kernel
def estimate_hand_wrenches(
    work: Workspace,
    measurements: Records,
    imbalance: Array,
    vigour: float,
    dt: float,
    note: Records,
) -> None:
    """Write the free hands' `external`, and take it out of `imbalance`."""
    loads = work.load_filter[0]
    _pass_time(loads, vigour, dt)
    free_hands = unmeasured(measurements, HAND_SEGMENTS)
    if not work.settings[0].estimate_hand_loads or not (free_hands[LEFT] or free_hands[RIGHT]):
        return
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    # With a foot to predict, the balance has no equation to spare, and the loads are held.
    informative = not (free_feet[LEFT] or free_feet[RIGHT])
    settled = loads.age >= SETTLING_TIME
    has_hindsight = math.isfinite(note.hindsight[Z])
    W_q_level = _heading(work.bodies[0])
    if informative and settled:
        _follow_forces(work, measurements, imbalance, W_q_level, dt, note)
    if has_hindsight:
        put(loads.force, vector(note.hindsight))
    if informative and (settled or has_hindsight):
        # A force that is not proven yet counts too, or its moment would be learnt as bias.
        force = vector(loads.force) if has_hindsight else _unproven_force(loads)
        _follow_side(work, measurements, imbalance, W_q_level, force, dt)
    for side, index in enumerate(HAND_SEGMENTS):
        if free_hands[side]:
            _write_hand(work, measurements, side, W_q_level)
            explain(imbalance, work.segments[index])


@kernel
def _pass_time(loads: Records, vigour: float, dt: float) -> None:
    """An infinite `dt` starts afresh."""
    loads.vigour = vigour + max(loads.vigour - vigour, 0.0) * math.exp(-dt / _VIGOUR_TIME)
    loads.age += dt
    if math.isinf(dt):
        loads.age = 0.0
        put(loads.force, ZERO)
        forget_side(loads.side)
        for axis in range(3):
            forget_force(loads.forces[axis], axis)


@kernel
def _heading(pelvis: Records) -> Quaternion:
    """W_q_level: the level axes point forward, left and up."""
    left = rotate(quaternion(pelvis.orientation), unit(Y))
    return about(unit(Z), math.atan2(-left[X], left[Y]))


@kernel
def _follow_forces(
    work: Workspace,
    measurements: Records,
    imbalance: Array,
    W_q_level: Quaternion,
    dt: float,
    note: Records,
) -> None:
    loads = work.load_filter[0]
    settings = work.settings[0]
    inertial = ZERO
    for side in range(len(HAND_SEGMENTS)):
        of_whole_load = _inertial_force(work, measurements, side)
        inertial = add(inertial, scale(_share(loads, measurements, side), of_whole_load))
    unexplained = rotate(inverse(W_q_level), subtract(linear(imbalance), inertial))
    variance, _ = balance_variances(settings, _SLOW_ERROR * (loads.vigour + norm(inertial)))
    note.variance = per_frame(variance, dt) + _LEAST_VARIANCE
    for axis in range(3):
        state = loads.forces[axis]
        drift = settings.load_drift if axis == Z else settings.push_drift
        follow_force(state, axis, unexplained[axis], note.variance, drift, dt)
        loads.force[axis] = state.presence * (state.level - state.bias)
        note.unexplained[axis] = unexplained[axis] - state.bias
        note.bias_variances[axis] = state.bias_variance


@kernel
def _follow_side(
    work: Workspace,
    measurements: Records,
    imbalance: Array,
    W_q_level: Quaternion,
    force: Vector,
    dt: float,
) -> None:
    loads = work.load_filter[0]
    left = _moment_if_alone(work, measurements, LEFT, rotate(W_q_level, force))
    right = _moment_if_alone(work, measurements, RIGHT, rotate(W_q_level, force))
    free_hands = unmeasured(measurements, HAND_SEGMENTS)
    left = left if free_hands[LEFT] else right
    right = right if free_hands[RIGHT] else left
    shoe_bias = _shoe_bias(loads, force)
    of_shoes = cross(_between_feet(work.segments), rotate(W_q_level, shoe_bias))
    explained = add(scale(0.5, add(left, right)), of_shoes)
    moment = rotate(inverse(W_q_level), subtract(angular(imbalance), explained))
    difference = rotate(inverse(W_q_level), scale(0.5, subtract(left, right)))
    _, variance = balance_variances(work.settings[0], loads.vigour)
    stray = subtract(rotate(inverse(W_q_level), linear(imbalance)), add(force, shoe_bias))
    variance += (_STRAY_LEVER * norm(stray)) ** 2
    loaded = norm(vector(loads.force)) > _LEAST_FORCE
    variance = per_frame(variance, dt) + _LEAST_VARIANCE
    doubt_bias(loads.side, rotate(inverse(W_q_level), of_shoes))
    follow_side(loads.side, moment, difference, variance, loaded, dt)


@kernel
def _unproven_force(loads: Records) -> Vector:
    """A horizontal one must at least stand clear: a small one is more likely the shoes' bias."""
    x, y, z = loads.forces[X], loads.forces[Y], loads.forces[Z]
    forward = x.level - x.bias if x.proven_for else 0.0
    left = y.level - y.bias if y.proven_for else 0.0
    return forward, left, z.level - z.bias


@kernel
def _moment_if_alone(work: Workspace, measurements: Records, side: int, force: Vector) -> Vector:
    """[N m] about the pelvis, if one hand bore all of a steady `force`."""
    centre = vector(work.segments[HAND_SEGMENTS[side]].centre)
    return cross(centre, add(force, _inertial_force(work, measurements, side)))


@kernel
def _shoe_bias(loads: Records, force: Vector) -> Vector:
    """[N] along the level axes. Where the hands bear no `force`, all that lasts is the shoes'."""
    x, y = loads.forces[X], loads.forces[Y]
    return x.bias if force[X] else x.level, y.bias if force[Y] else y.level, 0.0


@kernel
def _between_feet(segments: Records) -> Vector:
    left = vector(segments[FOOT_SEGMENTS[LEFT]].centre)
    right = vector(segments[FOOT_SEGMENTS[RIGHT]].centre)
    return scale(0.5, add(left, right))


@kernel
def _inertial_force(work: Workspace, measurements: Records, side: int) -> Vector:
    """-m a [N], if one hand carried the whole mass."""
    index = HAND_SEGMENTS[side]
    hand = work.segments[index]
    mass = max(-work.load_filter[0].force[Z], 0.0) / GRAVITY
    lever = subtract(vector(hand.centre), vector(hand.origin))
    return scale(-mass, acceleration_at(hand, measurements[index], lever))


@kernel
def _share(loads: Records, measurements: Records, side: int) -> float:
    """A hand's part of the force, from 0 to 1."""
    free_hands = unmeasured(measurements, HAND_SEGMENTS)
    if not (free_hands[LEFT] and free_hands[RIGHT]):
        return 1.0 if free_hands[side] else 0.0
    sign = 1.0 if side == LEFT else -1.0
    return (1.0 + sign * likely_side(loads.side)) / 2


@kernel
def _write_hand(work: Workspace, measurements: Records, side: int, W_q_level: Quaternion) -> None:
    """Give a hand its estimated wrench and covariance."""
    loads = work.load_filter[0]
    hand = work.segments[HAND_SEGMENTS[side]]
    centre = vector(hand.centre)
    share = _share(loads, measurements, side)
    steady = rotate(W_q_level, vector(loads.force))
    whole = force_at(centre, add(steady, _inertial_force(work, measurements, side)))
    accumulate(hand.external, whole, share)

    add_point(hand.external_covariance, centre, _EMPTY_FORCE_STD**2, _GRIP_MOMENT_STD**2)
    free_hands = unmeasured(measurements, HAND_SEGMENTS)
    if free_hands[LEFT] and free_hands[RIGHT]:
        add_outer(hand.external_covariance, whole, whole, side_variance(loads.side) / 4)
    for axis in range(3):
        if abs(loads.force[axis]) > _LEAST_FORCE:
            direction = force_at(centre, rotate(W_q_level, unit(axis)))
            variance = share**2 * force_variance(loads.forces[axis], axis)
            add_outer(hand.external_covariance, direction, direction, variance)
