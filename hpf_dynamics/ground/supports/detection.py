"""Tell, a frame at a time, whether more than the feet bear weight.

With both feet measured, the evidence is weight that they do not bear. Without, it is a pose that
they cannot hold: the centre of mass, and the centre of pressure that the motion needs, are both
off the feet. Either way, the pose then says what the support is.
"""

import math

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import Vector, norm, put, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y, Z, angular
from hpf_dynamics.ground.soles import POINTS_A_FOOT, RIGHT_OF_HEEL
from hpf_dynamics.ground.supports.footprint import distance_outside
from hpf_dynamics.ground.supports.kinds import (
    BACKREST,
    FEET_ALONE,
    KNEES,
    LEANING,
    LYING,
    SEAT,
)
from hpf_dynamics.ground.supports.posture import (
    SHANKS,
    floor_height,
    leg_length,
    reclined,
    thighs_raised,
)
from hpf_dynamics.segments import FOOT_SEGMENTS, HAND_SEGMENTS, LEFT, RIGHT, mass_and_centre
from hpf_model.anatomy import INDEX

_CHEST = INDEX["T8"]
_SOLE_CORNERS = len(FOOT_SEGMENTS) * POINTS_A_FOOT

# In leg lengths above the floor.
_LYING_CHEST = 0.35
_SEATED_PELVIS = 0.24
_KNEE_DOWN = 0.155  # no lunge is held lower
_KNEE_NEAR = 0.24  # down, given other evidence of a support
_HAND_DOWN = 0.15
# In leg lengths along the floor.
_OFF_THE_FEET = 0.12  # a real suit puts a standing person's centre of mass up to 0.07 off
_BEHIND_THE_FEET = 0.07  # and a squatting person's well inside
_SEAT_RADIUS = 0.24  # about the pelvis, within which a seat's force passes
_SEAT_PLAY = 0.05  # by which a pelvis rises and sinks on its seat
# In body weights.
_UNBORNE = 0.2  # that the shoes must lack, at rest
_UNBORNE_GROWTH = 0.5  # and this share of the inertial forces besides
_SUSPECT = 0.1  # that the shoes lack under the pelvis, when a seat may be taking up weight
_GROUNDED = 0.5  # that the motion must need, or it may be flight

_KEEPING = 0.4  # share of the evidence that finds a support, which is enough to keep it
_CALM_SPEED = 0.8  # [m/s] of the feet against the pelvis; a support is not found above it
_SMOOTHING = 0.05  # [s]
_PATIENCE = 0.1  # [s] for which a pose alone must say that a support has come or gone

SUPPORT = np.dtype(
    [
        ("kind", np.int64),
        ("doubted", float),  # [s] for which the evidence has been against `kind`, less that for it
        ("seat_height", float),  # [m] of the pelvis above the floor, when it was last surely seated
        # Smoothed, about the pelvis.
        ("needed", float, 6),  # by the feet and the other supports together
        ("unborne", float, 6),  # by the measured feet
        ("heel_velocities", float, (len(FOOT_SEGMENTS), 3)),  # against the pelvis's own
        # This instant.
        ("measured", np.int64),  # whether both feet are
        ("withheld", float, 6),  # from the hands' estimate
        ("floor", float),  # [m] above the pelvis
        ("leg", float),  # [m]
        ("corners", float, (_SOLE_CORNERS + len(KNEES), 2)),  # of the soles, then the knees
    ],
    align=True,
)


@kernel
def detect(
    state: Records,
    segments: Records,
    sole_points: Records,
    imbalance: Array,
    base_velocity: Vector,
    vigour: float,
    dt: float,
) -> None:
    """Update `kind`, `dt` [s] after the last instant."""
    if math.isinf(dt):
        state.kind = FEET_ALONE
    share = 1.0 - math.exp(-dt / _SMOOTHING)
    _smooth_wrenches(state, segments, imbalance, share)
    speed = _smoothed_foot_speed(state, sole_points, base_velocity, share)
    mass, _ = mass_and_centre(segments)
    kind = FEET_ALONE
    if _may_be_supported(state, mass * GRAVITY, vigour, speed):
        state.leg = leg_length(segments)
        state.floor = floor_height(segments, sole_points)
        kind = _kind(state, segments, sole_points)
    has_changed = (kind == FEET_ALONE) != (state.kind == FEET_ALONE)
    state.doubted = state.doubted + dt if has_changed else max(state.doubted - dt, 0.0)
    if not has_changed:
        state.kind = kind
    elif state.measured or state.doubted >= _PATIENCE:
        state.kind = kind
        state.doubted = 0.0


@kernel
def may_be_seated(segments: Records, unborne: Array) -> bool:
    """Whether what the shoes lack at this instant looks like a seat, though it is no proof yet."""
    mass, _ = mass_and_centre(segments)
    if unborne[Z] < _SUSPECT * mass * GRAVITY:
        return False
    return thighs_raised(segments) and _acts_under_pelvis(unborne, leg_length(segments))


@kernel
def _acts_under_pelvis(wrench: Array, leg: float) -> bool:
    moment = angular(wrench)
    return math.hypot(moment[X], moment[Y]) < _SEAT_RADIUS * leg * wrench[Z]


@kernel
def _smoothed_foot_speed(
    state: Records, sole_points: Records, base_velocity: Vector, share: float
) -> float:
    """[m/s] of the faster heel against the pelvis, so that a vehicle's does not count."""
    fastest = 0.0
    for side in (LEFT, RIGHT):
        heel = sole_points[side * POINTS_A_FOOT + RIGHT_OF_HEEL]
        smoothed = state.heel_velocities[side]
        for axis in range(3):
            smoothed[axis] += share * (heel.velocity[axis] - base_velocity[axis] - smoothed[axis])
        fastest = max(fastest, norm(vector(smoothed)))
    return fastest


@kernel
def _smooth_wrenches(state: Records, segments: Records, imbalance: Array, share: float) -> None:
    left, right = segments[FOOT_SEGMENTS[LEFT]], segments[FOOT_SEGMENTS[RIGHT]]
    for row in range(6):
        needed = imbalance[row] + left.external[row] + right.external[row]
        unborne = imbalance[row] if state.measured else 0.0
        state.needed[row] += share * (needed - state.needed[row])
        state.unborne[row] += share * (unborne - state.unborne[row])


@kernel
def _may_be_supported(state: Records, weight: float, vigour: float, speed: float) -> bool:
    if state.kind != FEET_ALONE:
        return not state.measured or state.unborne[Z] > _KEEPING * _UNBORNE * weight
    if state.measured:
        return speed < _CALM_SPEED and state.unborne[Z] > (
            _UNBORNE * weight + _UNBORNE_GROWTH * vigour
        )
    return speed < _CALM_SPEED and state.needed[Z] > _GROUNDED * weight


@kernel
def _kind(state: Records, segments: Records, sole_points: Records) -> int:
    if _height(state, segments[_CHEST].origin) < _LYING_CHEST:
        return LYING
    for index in range(_SOLE_CORNERS):
        put(state.corners[index], (sole_points[index].position[X], sole_points[index].position[Y]))
    overhang = _overhang(state, segments, state.corners[:_SOLE_CORNERS])
    is_off_the_feet = overhang > _OFF_THE_FEET * (_KEEPING if state.kind & LEANING else 1.0)
    is_supported = is_off_the_feet or state.measured or state.kind != FEET_ALONE
    knees = _knees_down(state, segments, _KNEE_NEAR if is_supported else _KNEE_DOWN)
    is_on_the_floor = -state.floor < _SEATED_PELVIS * state.leg
    if is_on_the_floor or (not knees and _is_seated(state, segments, overhang)):
        return SEAT | knees | (BACKREST if reclined(segments) else 0)
    if knees:
        return knees | (LEANING if _leans_from_the_knees(state, segments, knees) else 0)
    # With measured feet, the hands' own estimate takes what is leant on.
    return LEANING if is_off_the_feet and not state.measured else FEET_ALONE


@kernel
def _height(state: Records, point: Array) -> float:
    """In leg lengths above the floor."""
    return (point[Z] - state.floor) / state.leg


@kernel
def _overhang(state: Records, segments: Records, corners: Array) -> float:
    """Leg lengths by which both the centre of mass and the needed centre of pressure are off."""
    _, centre = mass_and_centre(segments)
    overhang = distance_outside(corners, centre[X], centre[Y])
    if overhang > 0.0 and state.needed[Z] > 0.0:
        moment = angular(state.needed)
        x = (state.floor * state.needed[X] - moment[Y]) / state.needed[Z]
        y = (state.floor * state.needed[Y] + moment[X]) / state.needed[Z]
        overhang = min(overhang, distance_outside(corners, x, y))
    return overhang / state.leg


@kernel
def _knees_down(state: Records, segments: Records, highest: float) -> int:
    knees = 0
    for side in (LEFT, RIGHT):
        if _height(state, segments[SHANKS[side]].origin) < highest:
            knees |= KNEES[side]
    return knees


@kernel
def _is_seated(state: Records, segments: Records, overhang: float) -> bool:
    """Who bends forwards over the feet might be squatting, but is seated until the pelvis lifts."""
    if not thighs_raised(segments):
        return False
    pelvis_overhang = distance_outside(state.corners[:_SOLE_CORNERS], 0.0, 0.0) / state.leg
    if _BEHIND_THE_FEET < overhang < pelvis_overhang + _BEHIND_THE_FEET:
        state.seat_height = -state.floor
        return True
    was_seated = bool(state.kind & SEAT)
    if state.measured:
        state.seat_height = -state.floor
        return was_seated or _acts_under_pelvis(state.unborne, state.leg)
    return was_seated and abs(state.floor + state.seat_height) < _SEAT_PLAY * state.leg


@kernel
def _leans_from_the_knees(state: Records, segments: Records, knees: int) -> bool:
    """Whether a hand is on the floor, or the knees and feet together cannot hold the pose."""
    corners = _SOLE_CORNERS
    for side in (LEFT, RIGHT):
        if _height(state, segments[HAND_SEGMENTS[side]].centre) < _HAND_DOWN:
            return True
        if knees & KNEES[side]:
            knee = segments[SHANKS[side]].origin
            put(state.corners[corners], (knee[X], knee[Y]))
            corners += 1
    return _overhang(state, segments, state.corners[:corners]) > _OFF_THE_FEET
