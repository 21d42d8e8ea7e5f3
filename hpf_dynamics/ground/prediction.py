"""Predict the ground's wrenches from the motion.

The rate of momentum gives their total b. Each sole point may push along five directions g: towards
the body, as a leg does, and along four edges of its friction cone. The pushes x >= 0 minimise

    sum(x^2 / (2 w)) + |b - sum(x g)|^2 / (2 R),

where w is how likely the point is to be down, and R how wrong b may be. So forces stay inside the
soles and the cones, and a total that pulls, as in flight, gives none. The optimum is
x = w max(g . m, 0) for one multiplier m of six numbers, which Newton's method finds.
"""

import math

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import ZERO, Vector, add, cross, norm, put, scale, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer, add_point, apply, invert
from hpf_dynamics.ground.soles import POINTS_A_FOOT, follow_ground, place_points, weigh_points

_DIRECTIONS = 5
_RAYS = 2 * POINTS_A_FOOT * _DIRECTIONS
_PIVOT_HEIGHT = 0.3  # [m] above the centre of mass, where a walker's ground forces meet
_EDGE_WEIGHT = 0.03  # of a cone's edge, against the direction of the leg
_FORCE_SLACK, _MOMENT_SLACK = 2e-4, 4e-3  # R, against a w of 1: the moment is the less certain
_FLIGHT = 0.15  # body weights: a smaller total fades out, being the accelerations' error
_CONTACT_WEIGHT = 1e-4  # a point that is less likely than this is off the ground
# Standard deviations of a foot's predicted wrench.
_LOAD_ERROR, _SHARE_ERROR, _PRESSURE_CENTRE_ERROR = 0.06, 0.25, 0.03  # shares, and [m]

PREDICTOR = np.dtype(
    [
        ("fresh", np.int64),  # whether the last frame was measured, so the ground is not known
        ("ground_velocity", float, 3),
        ("rays", float, (_RAYS, 6)),  # g, as wrenches about the lowest point's height
        ("weights", float, _RAYS),
        ("pushes", float, _RAYS),
        ("total", float, 6),
        ("slack", float, 6),
        ("multiplier", float, 6),
        ("step", float, 6),
        ("hessian", float, (6, 6)),
        ("wrenches", float, (2, 6)),  # left and right, about the pelvis
        ("covariances", float, (2, 6, 6)),
    ],
    align=True,
)


@kernel
def predict(
    state: Records,
    points: Records,
    bodies: Records,
    segments: Records,
    base_velocity: Vector,
    needed: Array,
    free_feet: tuple[bool, bool],
    friction: float,
    dt: float,
) -> None:
    """Share the wrench `needed`, about the pelvis, between the free feet."""
    dt = math.inf if state.fresh else dt
    place_points(points, bodies, segments, base_velocity)
    weigh_points(points, state.ground_velocity, dt)
    mass, moment = 0.0, ZERO
    for segment in segments:
        mass, moment = mass + segment.mass, add(moment, scale(segment.mass, vector(segment.centre)))
    centre, floor = scale(1.0 / mass, moment), 0.0
    for point in points:
        floor = min(floor, point.position[2])
    # About the ground, an error in the moment is one in the centre of pressure alone.
    origin = (centre[0], centre[1], floor)
    pivot = (centre[0], centre[1], centre[2] + _PIVOT_HEIGHT)
    _write_rays(state, points, origin, pivot, free_feet, friction)
    load = needed[2] / (mass * GRAVITY)
    fade = min(max(2.0 * load / _FLIGHT - 1.0, 0.0), 1.0)
    force = scale(fade, vector(needed))
    put(state.total, force + subtract(scale(fade, vector(needed, 3)), cross(origin, force)))
    state.slack[:3], state.slack[3:] = _FORCE_SLACK, _MOMENT_SLACK
    share(state)
    _write_feet(state, points, origin, load, dt)


@kernel
def _write_rays(
    state: Records,
    points: Records,
    origin: Vector,
    pivot: Vector,
    free_feet: tuple[bool, bool],
    friction: float,
) -> None:
    for index in range(len(points)):
        point, first = points[index], index - index % POINTS_A_FOOT
        position = vector(point.position)
        across = subtract(vector(points[first + 1].position), vector(points[first].position))
        heading = math.atan2(across[1], across[0])
        free = free_feet[index // POINTS_A_FOOT]
        weight = max(point.weight - _CONTACT_WEIGHT, 0.0) if free else 0.0
        for number in range(_DIRECTIONS):
            ray, angle = index * _DIRECTIONS + number, heading + 0.5 * math.pi * number
            direction = (friction * math.cos(angle), friction * math.sin(angle), 1.0)
            if number == 0:
                x, y, z = subtract(pivot, position)
                z = max(z, math.hypot(x, y) / friction, 1e-6)
                direction = (x / z, y / z, 1.0)
            put(state.rays[ray], direction + cross(subtract(position, origin), direction))
            state.weights[ray] = weight * (_EDGE_WEIGHT if number else 1.0)


@kernel
def share(state: Records) -> None:
    """Find the `pushes`, by Newton's method on the concave dual, halving a step that overshoots."""
    multiplier = state.multiplier
    multiplier[:] = 0.0
    multiplier[2] = 1e-6
    value = _dual(state)
    for _ in range(40):
        state.hessian[:] = 0.0
        for row in range(6):
            state.hessian[row, row] = state.slack[row]
        for ray in range(_RAYS):
            if state.pushes[ray] > 0.0:
                add_outer(state.hessian, state.rays[ray], state.rays[ray], state.weights[ray])
        invert(state.hessian)
        apply(state.step, state.hessian, state.total)
        for row in range(6):
            state.step[row], multiplier[row] = state.step[row] - multiplier[row], state.step[row]
        last, value = value, _dual(state)
        for _ in range(30):
            if value >= last - 1e-9 * abs(last):
                break
            for row in range(6):
                state.step[row] *= 0.5
                multiplier[row] -= state.step[row]
            value = _dual(state)
        if value - last <= 1e-10 * abs(value):
            return


@kernel
def _dual(state: Records) -> float:
    """b . m - m^T R m / 2 - sum(x^2 / (2 w)), with the pushes x brought up to date."""
    value = 0.0
    for row in range(6):
        value += state.multiplier[row] * (
            state.total[row] - 0.5 * state.slack[row] * state.multiplier[row]
        )
    for ray in range(_RAYS):
        along = 0.0
        for row in range(6):
            along += state.rays[ray, row] * state.multiplier[row]
        state.pushes[ray] = state.weights[ray] * max(along, 0.0)
        value -= 0.5 * state.pushes[ray] * along
    return value


@kernel
def _write_feet(state: Records, points: Records, origin: Vector, load: float, dt: float) -> None:
    state.wrenches[:] = 0.0
    state.covariances[:] = 0.0
    velocity, pressing = ZERO, 0.0
    for ray in range(_RAYS):
        push, wrench = state.pushes[ray], state.wrenches[ray // (_RAYS // 2)]
        force = scale(push, vector(state.rays[ray]))
        moment = add(scale(push, vector(state.rays[ray], 3)), cross(origin, force))
        put(wrench, add(vector(wrench), force) + add(vector(wrench, 3), moment))
        velocity = add(velocity, scale(push, vector(points[ray // _DIRECTIONS].velocity)))
        pressing += push
    if pressing > 0.0:
        follow_ground(state.ground_velocity, scale(1.0 / pressing, velocity), load, dt)
    shared = _SHARE_ERROR * min(state.wrenches[0, 2], state.wrenches[1, 2])
    for foot in range(2):
        force, ball = norm(vector(state.wrenches[foot])), points[foot * POINTS_A_FOOT + 2]
        variance = (_LOAD_ERROR * force) ** 2 + shared**2
        lever = (_PRESSURE_CENTRE_ERROR * force) ** 2
        add_point(state.covariances[foot], vector(ball.position), variance, lever)
