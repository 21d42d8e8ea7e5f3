"""Predict the ground's wrenches from the motion.

The rate of momentum gives their total. Each sole point may push along five rays: towards the body,
as a leg does, and along four edges of its friction cone. A ray's weight is how likely its point is
to be down. So forces stay inside the soles and the cones, and a total that pulls, as in flight,
gives none.
"""

import math

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import ZERO, Vector, add, cross, put, scale, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_wrench
from hpf_core.kernels.spatial import ANGULAR, X, Y, Z, angular, force_at, linear
from hpf_dynamics.ground.sharing import share, sharing_fields
from hpf_dynamics.ground.soles import (
    LEFT_OF_HEEL,
    POINTS_A_FOOT,
    RIGHT_OF_HEEL,
    follow_ground,
    weigh_points,
)
from hpf_dynamics.segments import mass_and_centre
from hpf_model.anatomy import FEET

_EDGES = 4
_RAYS_A_POINT = 1 + _EDGES
_RAYS_A_FOOT = POINTS_A_FOOT * _RAYS_A_POINT
_RAYS = len(FEET) * _RAYS_A_FOOT
_PIVOT_HEIGHT = 0.3  # [m] above the centre of mass, where a walker's ground forces meet
_LEAST_RISE = 1e-6  # [m] from a point to the pivot
_EDGE_WEIGHT = 0.03  # of a cone's edge, against the direction of the leg
# How wrong the total may be, against a weight of 1. The moment is the less certain.
_FORCE_SLACK = 2e-4
_MOMENT_SLACK = 4e-3
_FLIGHT = 0.15  # body weights: a smaller total fades out, being the accelerations' error
_CONTACT_WEIGHT = 1e-4  # a point that is less likely than this is off the ground

PREDICTOR = np.dtype(
    [
        ("fresh", np.int64),  # whether the last frame was measured, so the ground is not known
        ("ground_velocity", float, 3),
        *sharing_fields(_RAYS),  # about the ground under the centre of mass
        ("wrenches", float, (len(FEET), 6)),  # about the pelvis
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
    weigh_points(points, state.ground_velocity, dt)
    mass, centre = mass_and_centre(segments)
    load = needed[Z] / (mass * GRAVITY)
    # About the ground, an error in the moment is one in the centre of pressure alone.
    origin = (centre[X], centre[Y], _floor(points))
    pivot = (centre[X], centre[Y], centre[Z] + _PIVOT_HEIGHT)
    _write_rays(state, points, origin, pivot, friction)
    _write_weights(state, points, free_feet)
    _write_total(state, needed, origin, load)
    share(state)
    _sum_feet(state, origin)
    _follow_loaded_points(state, points, load, dt)


@kernel
def _floor(points: Records) -> float:
    """The height [m] of the lowest point, or of the pelvis if that is lower."""
    floor = 0.0
    for point in points:
        floor = min(floor, point.position[Z])
    return floor


@kernel
def _write_rays(
    state: Records, points: Records, origin: Vector, pivot: Vector, friction: float
) -> None:
    """Each ray is the wrench, about `origin`, of a force whose vertical part is 1."""
    for index in range(len(points)):
        position = vector(points[index].position)
        lever = subtract(position, origin)
        first = index * _RAYS_A_POINT
        put(state.rays[first], force_at(lever, _along_leg(position, pivot, friction)))
        heading = _heading_across(points, index // POINTS_A_FOOT)
        for edge in range(1, _RAYS_A_POINT):
            angle = heading + edge * math.tau / _EDGES
            direction = (friction * math.cos(angle), friction * math.sin(angle), 1.0)
            put(state.rays[first + edge], force_at(lever, direction))


@kernel
def _along_leg(position: Vector, pivot: Vector, friction: float) -> Vector:
    """Towards the pivot, or as near to it as the friction cone allows."""
    x, y, z = subtract(pivot, position)
    rise = max(z, math.hypot(x, y) / friction, _LEAST_RISE)
    return x / rise, y / rise, 1.0


@kernel
def _heading_across(points: Records, side: int) -> float:
    """The direction [rad] across a foot's heel, so that the cones' edges turn with the foot."""
    left = vector(points[side * POINTS_A_FOOT + LEFT_OF_HEEL].position)
    right = vector(points[side * POINTS_A_FOOT + RIGHT_OF_HEEL].position)
    return math.atan2(left[Y] - right[Y], left[X] - right[X])


@kernel
def _write_weights(state: Records, points: Records, free_feet: tuple[bool, bool]) -> None:
    for index in range(len(points)):
        free = free_feet[index // POINTS_A_FOOT]
        weight = max(points[index].weight - _CONTACT_WEIGHT, 0.0) if free else 0.0
        first = index * _RAYS_A_POINT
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
    state.slack[:ANGULAR] = _FORCE_SLACK
    state.slack[ANGULAR:] = _MOMENT_SLACK


@kernel
def _sum_feet(state: Records, origin: Vector) -> None:
    state.wrenches[:] = 0.0
    for index in range(_RAYS):
        ray = state.rays[index]
        foot = state.wrenches[index // _RAYS_A_FOOT]
        add_wrench(foot, origin, linear(ray), angular(ray), state.pushes[index])


@kernel
def _follow_loaded_points(state: Records, points: Records, load: float, dt: float) -> None:
    weighted_velocity = ZERO
    pressing = 0.0
    for ray in range(_RAYS):
        velocity = vector(points[ray // _RAYS_A_POINT].velocity)
        weighted_velocity = add(weighted_velocity, scale(state.pushes[ray], velocity))
        pressing += state.pushes[ray]
    if pressing > 0.0:
        follow_ground(state.ground_velocity, scale(1.0 / pressing, weighted_velocity), load, dt)
