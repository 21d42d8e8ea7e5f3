"""Complete the wrench of a foot whose sensor, such as an insole, measures only some parts of it.

1. The predicted wrench gives the force's direction and its centre of pressure, and the sensor gives
   its size. Each measured part replaces its guess.
2. Each other part k has a direction g and a variance v, and moves by

       x = v g . (R + sum(v g g^T))^-1 r,

   the most probable way to make up r, which is what the feet then lack of their predicted total.
   R is that total's covariance. So a sensor that agrees with the prediction changes nothing.
3. The force is kept within the friction cone, and its centre within the sole.

A sole's frame has the foot's axes, and its origin under the ankle. About that point, a shear force
has no part in the moments that give the centre of pressure.
"""

import math

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Vector,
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
from hpf_core.kernels.matrices import add_outer, add_point, apply, invert
from hpf_core.kernels.spatial import (
    ANGULAR,
    Spatial,
    X,
    Y,
    Z,
    accumulate,
    angular,
    force_at,
    inner,
    linear,
)
from hpf_dynamics.ground.soles import POINTS_A_FOOT
from hpf_dynamics.inputs import is_partly_measured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, RIGHT, mass_and_centre
from hpf_dynamics.workspace import Workspace

_MX, _MY, _MZ = range(ANGULAR, 6)

# The plain guess: a push from the sole's lowest part towards a pivot, as a leg gives.
_PLAIN_GUESS = 0.005  # body weights of it are added to a prediction, which may be of no load
_LOW = 0.02  # [m] of height over which a point's share of it falls by e
_PIVOT_HEIGHT = 0.25  # [m] above the centre of mass
_STEEPEST = 0.3  # least share of a force that is taken as normal to the sole
_TOUCH = 1.0  # [N], under which a measured centre of pressure means nothing
# Standard deviations, for each newton of a body weight. A guess's grow as the root of its load.
_GUESS_ERRORS = (0.03, 0.03, 0.0, 0.015, 0.02, 0.01)  # shear, then centre [m], then twist [m]
_FORCE_ERROR = 0.04  # of the predicted total, at the pivot
_MOMENT_ERROR = 0.025  # [m]
_STRAY_LEVER = 0.2  # [m] from the pivot, at which an error in its vertical force acts
_MOST_HALVINGS = 10


@kernel
def complete_insole_wrenches(work: Workspace, measurements: Records, imbalance: Array) -> None:
    """Replace each partly measured foot's predicted `external`, and keep `imbalance` up to date."""
    left, right = measurements[FOOT_SEGMENTS[LEFT]], measurements[FOOT_SEGMENTS[RIGHT]]
    if not (is_partly_measured(left) or is_partly_measured(right)):
        return
    state = work.insole_balance[0]
    mass, centre = mass_and_centre(work.segments)
    weight = mass * GRAVITY
    pivot = add(centre, (0.0, 0.0, _PIVOT_HEIGHT))
    state.covariance[:] = 0.0
    state.lack[:] = 0.0
    for side, index in enumerate(FOOT_SEGMENTS):
        if is_partly_measured(measurements[index]):
            sole, foot = work.insoles[side], work.segments[index]
            points = work.sole_points[side * POINTS_A_FOOT : (side + 1) * POINTS_A_FOOT]
            _place(sole, points, foot, work.bodies[foot.body])
            plain = _plain_guess(points, pivot, _PLAIN_GUESS * weight)
            _guess(sole, foot.external, plain, pivot, measurements[index])
            _add_freedom(sole, measurements[index], weight, state.covariance)
            _replace(foot, _about_pelvis(sole, sole.wrench), state.lack)
    accumulate(imbalance, state.lack, 1.0)
    moment_variance = (_MOMENT_ERROR * weight) ** 2 + (_STRAY_LEVER * state.lack[Z]) ** 2
    add_point(state.covariance, pivot, (_FORCE_ERROR * weight) ** 2, moment_variance)
    invert(state.covariance)
    apply(state.multiplier, state.covariance, state.lack)
    for side, index in enumerate(FOOT_SEGMENTS):
        if is_partly_measured(measurements[index]):
            sole, foot = work.insoles[side], work.segments[index]
            _rebalance(sole, measurements[index], state.multiplier, work.settings[0].friction)
            _replace(foot, _about_pelvis(sole, sole.wrench), imbalance)
            put(work.predictor[0].wrenches[side], foot.external)


@kernel
def _place(sole: Records, points: Records, foot: Records, body: Records) -> None:
    """Write the sole's frame and its extent. The first of its `points` is under the heel."""
    W_q_foot = quaternion(body.orientation)
    put(sole.orientation, W_q_foot)
    sole.least[:] = math.inf
    sole.most[:] = -math.inf
    for index in range(len(points)):
        lever = subtract(vector(points[index].position), vector(foot.origin))
        local = rotate(inverse(W_q_foot), lever)
        if index == 0:
            sole.height = local[Z]
        for axis in (X, Y):
            sole.least[axis] = min(sole.least[axis], local[axis])
            sole.most[axis] = max(sole.most[axis], local[axis])
    put(sole.origin, add(vector(foot.origin), rotate(W_q_foot, (0.0, 0.0, sole.height))))


@kernel
def _plain_guess(points: Records, pivot: Vector, force: float) -> Spatial:
    """A wrench about the pelvis, of `force` [N]."""
    lowest = math.inf
    for point in points:
        lowest = min(lowest, point.position[Z])
    total = 0.0
    weighted = ZERO
    for point in points:
        share = math.exp((lowest - point.position[Z]) / _LOW)
        weighted = add(weighted, scale(share, vector(point.position)))
        total += share
    centre = scale(1.0 / total, weighted)
    leg = subtract(pivot, centre)
    return force_at(centre, scale(force / norm(leg), leg))


@kernel
def _guess(
    sole: Records, predicted: Array, plain: Spatial, pivot: Vector, measured: Records
) -> None:
    """Write the sole's `wrench` and `centre`: measured where they are, and else as predicted."""
    foot_q_W = inverse(quaternion(sole.orientation))
    W_force = add(linear(predicted), linear(plain))
    W_moment = add(angular(predicted), angular(plain))
    force = rotate(foot_q_W, W_force)
    moment = rotate(foot_q_W, subtract(W_moment, cross(vector(sole.origin), W_force)))
    normal = max(force[Z], _STEEPEST * norm(force))

    reading, parts = measured.partial_wrench, measured.parts
    load = max(reading[Z], 0.0)
    read_moment = subtract(angular(reading), cross((0.0, 0.0, sole.height), linear(reading)))
    guessed = _pressure_centre(sole, moment, normal)
    read = _pressure_centre(sole, read_moment, max(load, _TOUCH))
    sole.centre[X] = read[X] if parts[_MY] else guessed[X]
    sole.centre[Y] = read[Y] if parts[_MX] else guessed[Y]

    # From a centre that is not the guessed one, the force still aims at the pivot.
    reach = norm(subtract(pivot, vector(sole.origin)))
    for axis in (X, Y, Z):
        slope = force[axis] / normal + (guessed[axis] - sole.centre[axis]) / reach
        sole.wrench[axis] = reading[axis] if parts[axis] else slope * load
    at_centre = cross(vector(sole.centre), linear(sole.wrench))
    for axis in (X, Y, Z):
        is_read = parts[ANGULAR + axis]
        sole.wrench[ANGULAR + axis] = read_moment[axis] if is_read else at_centre[axis]


@kernel
def _add_freedom(sole: Records, measured: Records, weight: float, covariance: Array) -> None:
    """Write each part's g and v, and add v g g^T to `covariance`."""
    load = max(sole.wrench[Z], 0.0)
    for part in range(6):
        direction = _about_pelvis(sole, _change(sole, measured, part))
        variance = 0.0 if measured.parts[part] else _GUESS_ERRORS[part] ** 2 * load * weight
        put(sole.directions[part], direction)
        sole.variances[part] = variance
        add_outer(covariance, direction, direction, variance)


@kernel
def _change(sole: Records, measured: Records, part: int) -> Spatial:
    """A unit of one part, in the sole's frame. Shear acts at the centre of pressure."""
    if part >= ANGULAR:
        return ZERO + unit(part - ANGULAR)
    return force_at(ZERO if measured.parts[_MZ] else vector(sole.centre), unit(part))


@kernel
def _rebalance(sole: Records, measured: Records, multiplier: Array, friction: float) -> None:
    """Move each unmeasured part of the sole's `wrench`, as far as the cone and the sole allow."""
    for part in range(6):
        sole.steps[part] = sole.variances[part] * inner(sole.directions[part], multiplier)
    for _ in range(_MOST_HALVINGS):
        force = add(linear(sole.wrench), linear(sole.steps))
        x, y, z = rotate(quaternion(sole.orientation), force)
        if math.hypot(x, y) <= friction * z:
            break
        sole.steps[X] /= 2
        sole.steps[Y] /= 2
    for part in range(6):
        accumulate(sole.wrench, _change(sole, measured, part), sole.steps[part])
    load = sole.wrench[Z]
    if load > 0.0 and not measured.parts[_MX]:
        sole.wrench[_MX] = load * _on_sole(sole, Y, sole.wrench[_MX] / load)
    if load > 0.0 and not measured.parts[_MY]:
        sole.wrench[_MY] = -load * _on_sole(sole, X, -sole.wrench[_MY] / load)


@kernel
def _pressure_centre(sole: Records, moment: Vector, normal: float) -> Vector:
    """(-my, mx, 0) / fz, or the nearest point of the sole."""
    return _on_sole(sole, X, -moment[Y] / normal), _on_sole(sole, Y, moment[X] / normal), 0.0


@kernel
def _on_sole(sole: Records, axis: int, coordinate: float) -> float:
    return float(min(max(coordinate, sole.least[axis]), sole.most[axis]))


@kernel
def _about_pelvis(sole: Records, wrench: Spatial) -> Spatial:
    """From the sole's frame, into world axes."""
    W_q_foot = quaternion(sole.orientation)
    force = rotate(W_q_foot, linear(wrench))
    return force + add(rotate(W_q_foot, angular(wrench)), cross(vector(sole.origin), force))


@kernel
def _replace(foot: Records, wrench: Spatial, imbalance: Array) -> None:
    accumulate(imbalance, foot.external, 1.0)
    put(foot.external, wrench)
    accumulate(imbalance, foot.external, -1.0)
