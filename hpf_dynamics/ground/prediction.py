"""Predict the ground's wrenches from the motion.

The rate of momentum gives their total. Each of a sole's pads may push along five rays: towards the
body, as a leg does, and along four edges of its friction cone. A ray's weight is its foot's, from
footing.py, times its pad's share, from rollover.py. So forces stay inside the soles and the cones,
and a total that pulls, as in flight, gives none.
"""

import math

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import ZERO, Vector, add, cross, put, scale, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_wrench
from hpf_core.kernels.spatial import X, Y, Z, angular, force_at, linear
from hpf_dynamics.ground.belt import BELT, follow_belt, guess_belt, pace_over
from hpf_dynamics.ground.footing import on_one_level, remember_load, weigh_feet
from hpf_dynamics.ground.rollover import FOOT, across, place_foot, roll_over
from hpf_dynamics.ground.sharing import share, sharing_fields
from hpf_dynamics.ground.soles import POINTS_A_FOOT
from hpf_dynamics.segments import LEFT, RIGHT, mass_and_centre
from hpf_model.anatomy import FEET

_EDGES = 4
_RAYS_A_POINT = 1 + _EDGES
_RAYS_A_FOOT = POINTS_A_FOOT * _RAYS_A_POINT
_RAYS = len(FEET) * _RAYS_A_FOOT
# [m] above the centre of mass, and over the hips: where a walker's ground forces meet.
_PIVOT_HEIGHT = 0.25
_LEAST_RISE = 1e-6  # [m] from a pad to the pivot
_EDGE_WEIGHT = 0.0075  # of a cone's edge, against the direction of the leg
# How wrong each part of the total may be, against a weight of 1: force, then moment [m^2].
_SLACK = (2.2e-3, 2.2e-3, 1e-4, 8.5e-4, 8.5e-4, 4e-3)
_FLIGHT = 0.15  # body weights: a smaller total fades out, being the accelerations' error
# The error of the share between the feet, over the geometric mean of their loads.
_DOUBT_AT_REST = 0.05
_DOUBT_BY_PACE = 0.3
_DOUBT_ON_STAIRS = 0.1

PREDICTOR = np.dtype(
    [
        ("fresh", np.int64),  # whether the last frame was measured, so the ground is not known
        ("belt", BELT),
        ("feet", FOOT, len(FEET)),
        *sharing_fields(_RAYS),  # about a point halfway up to the centre of mass
        ("wrenches", float, (len(FEET), 6)),  # about the pelvis
        # [N]: how much of each foot's load may be the other's, as a standard deviation.
        ("share_stds", float, len(FEET)),
    ],
    align=True,
)


@kernel
def predict(
    state: Records,
    points: Records,
    segments: Records,
    needed: Array,
    free_feet: tuple[bool, bool],
    friction: float,
    dt: float,
) -> None:
    """Share the wrench `needed`, about the pelvis, between the free feet's `wrenches`."""
    dt = math.inf if state.fresh else dt
    state.fresh = False
    if math.isinf(dt):
        guess_belt(state.belt, points)
        for foot in state.feet:
            foot.borne = 0.0
    mass, centre = mass_and_centre(segments)
    load = needed[Z] / (mass * GRAVITY)
    pace = pace_over(state.belt, points)
    for side in range(len(state.feet)):
        own_points = points[side * POINTS_A_FOOT : (side + 1) * POINTS_A_FOOT]
        place_foot(state.feet[side], own_points, centre)
        roll_over(state.feet[side], own_points, state.belt, pace, load)
    weigh_feet(state.feet)
    # An error in the force comes from anywhere between the feet and the trunk. About a point
    # halfway, it says least of the error in the moment.
    floor = min(state.feet[LEFT].height, state.feet[RIGHT].height)
    origin = (centre[X], centre[Y], (floor + centre[Z]) / 2)
    pivot = (0.0, 0.0, centre[Z] + _PIVOT_HEIGHT)
    for side in range(len(state.feet)):
        _write_rays(state, side, origin, pivot, friction)
        _write_weights(state, side, state.feet[side].weight if free_feet[side] else 0.0)
    _write_total(state, needed, origin, load)
    share(state)
    _sum_feet(state, origin)
    _write_doubt(state, pace)
    if math.isfinite(dt):
        _follow_loaded_points(state, points, load, dt)
    whole_body = max(needed[Z], mass * GRAVITY)
    for side in range(len(state.feet)):
        remember_load(state.feet[side], state.wrenches[side, Z] / whole_body, dt)


@kernel
def _write_rays(state: Records, side: int, origin: Vector, pivot: Vector, friction: float) -> None:
    """Each ray is the wrench, about `origin`, of a force whose vertical part is 1."""
    foot = state.feet[side]
    # The cones' edges turn with the foot.
    leftward = across(foot)
    heading = math.atan2(leftward[Y], leftward[X])
    x, y = friction * math.cos(heading), friction * math.sin(heading)
    edges = ((x, y, 1.0), (-y, x, 1.0), (-x, -y, 1.0), (y, -x, 1.0))
    for index in range(POINTS_A_FOOT):
        pad = vector(foot.pads[index])
        lever = subtract(pad, origin)
        first = side * _RAYS_A_FOOT + index * _RAYS_A_POINT
        put(state.rays[first], force_at(lever, _along_leg(pad, pivot, friction)))
        for edge in range(_EDGES):
            put(state.rays[first + 1 + edge], force_at(lever, edges[edge]))


@kernel
def _along_leg(position: Vector, pivot: Vector, friction: float) -> Vector:
    """Towards the pivot, or as near to it as the friction cone allows."""
    x, y, z = subtract(pivot, position)
    rise = max(z, math.hypot(x, y) / friction, _LEAST_RISE)
    return x / rise, y / rise, 1.0


@kernel
def _write_weights(state: Records, side: int, foot_weight: float) -> None:
    for index in range(POINTS_A_FOOT):
        weight = foot_weight * state.feet[side].shares[index]
        first = side * _RAYS_A_FOOT + index * _RAYS_A_POINT
        state.weights[first] = weight
        for edge in range(1, _RAYS_A_POINT):
            state.weights[first + edge] = _EDGE_WEIGHT * weight


@kernel
def _write_total(state: Records, needed: Array, origin: Vector, load: float) -> None:
    """All that is needed from a `load` of `_FLIGHT` up, and none under half of that."""
    fade = min(max(2.0 * load / _FLIGHT - 1.0, 0.0), 1.0)
    force = scale(fade, linear(needed))
    moment = subtract(scale(fade, angular(needed)), cross(origin, force))
    put(state.total, force + moment)
    put(state.slack, _SLACK)


@kernel
def _sum_feet(state: Records, origin: Vector) -> None:
    state.wrenches[:] = 0.0
    for index in range(_RAYS):
        ray = state.rays[index]
        foot = state.wrenches[index // _RAYS_A_FOOT]
        add_wrench(foot, origin, linear(ray), angular(ray), state.pushes[index])


@kernel
def _write_doubt(state: Records, pace: float) -> None:
    """The share is most doubtful while the load changes feet, and between two levels."""
    on_stairs = 1.0 - on_one_level(state.feet[LEFT].height, state.feet[RIGHT].height)
    doubt = _DOUBT_AT_REST + _DOUBT_BY_PACE * pace + _DOUBT_ON_STAIRS * on_stairs
    state.share_stds[:] = doubt * math.sqrt(state.wrenches[LEFT, Z] * state.wrenches[RIGHT, Z])


@kernel
def _follow_loaded_points(state: Records, points: Records, load: float, dt: float) -> None:
    weighted_velocity = ZERO
    pressing = 0.0
    for ray in range(_RAYS):
        velocity = vector(points[ray // _RAYS_A_POINT].velocity)
        weighted_velocity = add(weighted_velocity, scale(state.pushes[ray], velocity))
        pressing += state.pushes[ray]
    if pressing > 0.0:
        follow_belt(state.belt, scale(1.0 / pressing, weighted_velocity), load, dt)
