"""The stack of tasks for one instant: external wrenches first, then joint wrenches and torques."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    add,
    cross,
    put,
    quaternion,
    rotate,
    scale,
    subtract,
    unit,
    vector,
)
from hpf_core.kernels.compiling import block_kernel, kernel
from hpf_core.kernels.matrices import add_point, apply, combine
from hpf_dynamics.equations import ACCELEROMETER, LOAD, UPWARD_GRAVITY, WRENCH, write_equations
from hpf_dynamics.ground.prediction import predict
from hpf_dynamics.hand_loads import (
    LEFT_FOOT,
    LEFT_HAND,
    RIGHT_FOOT,
    RIGHT_HAND,
    add_bias,
    balance_variances,
    forget,
    update,
    write_hand,
)
from hpf_dynamics.tree_gaussian import solve
from hpf_model.tree import place_bodies

# Where each result starts in a segment's row.
EXTERNAL, ACCELERATION, EFFORT, RESULTS = 0, 6, 9, 10
# And in the body's row.
RESIDUAL, CENTRE, CONTACTS, BODY_RESULTS = 0, 6, 9, 11


@block_kernel
def estimate_frames(
    bodies: Records,
    segments: Records,
    nodes: Records,
    filters: Records,
    predictors: Records,
    points: Records,
    settings: Records,
    contacts: Array,
    landing_force: float,
    states: Array,
    measurements: Array,
    periods: Array,
    joint_results: Array,
    segment_results: Array,
    body_results: Array,
) -> int:
    """Estimate each frame whose period [s] since the last is not NaN.

    A state is a configuration and then a velocity. Returns the first faulty frame, or else -1.
    """
    for frame in range(len(periods)):
        if math.isnan(periods[frame]):
            continue
        state, rates = states[frame], len(bodies) + 6
        if not _is_finite(state, measurements[frame]):
            return frame
        _estimate(
            bodies, segments, nodes, filters, predictors, points, settings,
            state[:rates], state[rates:], measurements[frame], periods[frame],
            joint_results[frame], segment_results[frame], body_results[frame],
        )  # fmt: skip
        for side, foot in enumerate((LEFT_FOOT, RIGHT_FOOT)):
            threshold = landing_force * (0.5 if contacts[side] else 1.0)
            contacts[side] = segment_results[frame, foot, EXTERNAL + 2] > threshold
            body_results[frame, CONTACTS + side] = contacts[side]
    return -1


@kernel
def _is_finite(state: Array, measurements: Array) -> bool:
    total = 0.0
    for value in state:
        total += value
    for row in measurements:
        for part in range(ACCELEROMETER):
            total += row[part]
        for part in range(WRENCH, WRENCH if math.isnan(row[WRENCH]) else LOAD):
            total += row[part]
        total += row[LOAD]
    return math.isfinite(total)


@kernel
def _estimate(
    bodies: Records,
    segments: Records,
    nodes: Records,
    filters: Records,
    predictors: Records,
    points: Records,
    all_settings: Records,
    configuration: Array,
    velocity: Array,
    measurements: Array,
    dt: float,
    joint_results: Array,
    segment_results: Array,
    body_results: Array,
) -> None:
    """Fill (torques, their deviations), a row a segment, and (residual, centre of mass)."""
    settings, loads, residual = all_settings[0], filters[0], body_results[:CENTRE]
    place_bodies(bodies, configuration)
    vigour = write_equations(bodies, segments, nodes, velocity, measurements, settings, residual)

    free_hands = _unmeasured(measurements, LEFT_HAND, RIGHT_HAND)
    free_feet = _unmeasured(measurements, LEFT_FOOT, RIGHT_FOOT)
    predicting = free_feet[0] or free_feet[1]
    if math.isinf(dt):
        forget(loads)
    if settings.estimate_hand_loads:
        if not predicting:  # else the balance has no equation to spare, and the loads are held
            left_axis = rotate(quaternion(bodies[0].orientation), unit(1))
            update(loads, segments, residual, left_axis, free_hands, vigour, dt, settings)
            add_bias(loads, nodes[0].bias, -1.0)
        for side, hand in enumerate((LEFT_HAND, RIGHT_HAND)):
            if free_hands[side]:
                write_hand(loads, segments[hand], 1.0 - 2.0 * side)
                _explain(residual, segments[hand])
    ground = predictors[0]
    if predicting:
        base_velocity, friction = vector(velocity), settings.friction
        predict(ground, points, bodies, segments, base_velocity, residual, free_feet, friction, dt)
        for side, foot in enumerate((LEFT_FOOT, RIGHT_FOOT)):
            if free_feet[side]:
                put(segments[foot].external, ground.wrenches[side])
                _explain(residual, segments[foot])
    ground.fresh = not predicting

    # What the balance lacks goes to the pelvis, between legs that are known from the ground up and
    # a trunk that is known from the top down.
    force_variance, moment_variance = balance_variances(settings, vigour)
    add_point(nodes[0].noise, ZERO, force_variance, moment_variance)
    for index in range(len(segments)):
        combine(nodes[index].noise, nodes[index].noise, segments[index].external_covariance)
        for row in range(6):
            nodes[index].bias[row] -= segments[index].external[row]
    solve(nodes)
    # Added only now: in the solve it would let a foot's wrench leave the sole.
    for side, foot in enumerate((LEFT_FOOT, RIGHT_FOOT)):
        while free_feet[side] and foot > 0:
            spread = nodes[foot].wrench_covariance
            combine(spread, spread, ground.covariances[side])
            foot = segments[foot].parent

    moment, mass = ZERO, 0.0
    for index in range(len(segments)):
        segment = segments[index]
        _write_results(bodies, segment, nodes[index], joint_results, segment_results[index])
        moment, mass = add(moment, scale(segment.mass, vector(segment.centre))), mass + segment.mass
    put(body_results[CENTRE:], add(vector(configuration), scale(1.0 / mass, moment)))


@kernel
def _unmeasured(measurements: Array, left: int, right: int) -> tuple[bool, bool]:
    return math.isnan(measurements[left, WRENCH]), math.isnan(measurements[right, WRENCH])


@kernel
def _explain(residual: Array, segment: Records) -> None:
    for row in range(6):
        residual[row] -= segment.external[row]


@kernel
def _write_results(
    bodies: Records, segment: Records, node: Records, joint_results: Array, results: Array
) -> None:
    """A torque is the joint's wrench along an axis, and its effort the norm of its torques."""
    origin, squared_effort = vector(segment.origin), 0.0
    for body in range(segment.body - segment.axes + 1, segment.body + 1):
        axis = vector(bodies[body].world_axis)
        screw = cross(origin, axis) + axis
        torque = variance = 0.0
        for row in range(6):
            torque += screw[row] * node.wrench[row]
            for column in range(6):
                variance += screw[row] * node.wrench_covariance[row, column] * screw[column]
        joint_results[0, body - 1] = torque
        joint_results[1, body - 1] = math.sqrt(max(variance, 0.0))
        squared_effort += torque**2

    apply(segment.external, segment.external_covariance, node.multiplier, -1.0, 1.0)
    force = vector(segment.external)
    moment = subtract(vector(segment.external, 3), cross(origin, force))
    proper = add(vector(node.acceleration), cross(vector(node.acceleration, 3), origin))
    put(results, force + moment + subtract(proper, UPWARD_GRAVITY) + (math.sqrt(squared_effort),))
