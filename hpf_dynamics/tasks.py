"""The stack of tasks for one instant: external wrenches first, then joint wrenches and torques."""

import math

from hpf_dynamics.equations import UPWARD_GRAVITY, WRENCH, write_equations
from hpf_dynamics.hand_loads import (
    LEFT_HAND,
    RIGHT_HAND,
    add_bias,
    balance_variances,
    update,
    write_hand,
)
from hpf_dynamics.matrices import add_point, apply, combine
from hpf_dynamics.tree_gaussian import solve
from hpf_model.algebra import (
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
from hpf_model.arrays import Array, Records
from hpf_model.compiled import kernel
from hpf_model.tree import place_bodies

# Where each result starts in a segment's row.
EXTERNAL, ACCELERATION, EFFORT, RESULTS = 0, 6, 9, 10


@kernel
def estimate(
    bodies: Records,
    segments: Records,
    nodes: Records,
    filters: Records,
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
    settings, loads, residual = all_settings[0], filters[0], body_results[:6]
    place_bodies(bodies, configuration)
    vigour = write_equations(bodies, segments, nodes, velocity, measurements, settings, residual)

    if settings.estimate_hand_loads:
        free = (
            math.isnan(measurements[LEFT_HAND, WRENCH]),
            math.isnan(measurements[RIGHT_HAND, WRENCH]),
        )
        left_axis = rotate(quaternion(bodies[0].orientation), unit(1))
        update(loads, segments, residual, left_axis, free, vigour, dt, settings)
        for hand, is_free, sign in ((LEFT_HAND, free[0], 1.0), (RIGHT_HAND, free[1], -1.0)):
            if is_free:
                write_hand(loads, segments[hand], sign)
                for row in range(6):
                    residual[row] -= segments[hand].external[row]
        add_bias(loads, nodes[0].bias, -1.0)

    # What the balance lacks goes to the pelvis, between legs that are known from the ground up and
    # a trunk that is known from the top down.
    force_variance, moment_variance = balance_variances(settings, vigour)
    add_point(nodes[0].noise, ZERO, force_variance, moment_variance)
    for index in range(len(segments)):
        combine(nodes[index].noise, nodes[index].noise, segments[index].external_covariance)
        for row in range(6):
            nodes[index].bias[row] -= segments[index].external[row]
    solve(nodes)

    moment, mass = ZERO, 0.0
    for index in range(len(segments)):
        segment = segments[index]
        _write_results(bodies, segment, nodes[index], joint_results, segment_results[index])
        moment, mass = add(moment, scale(segment.mass, vector(segment.centre))), mass + segment.mass
    put(body_results[6:], add(vector(configuration), scale(1.0 / mass, moment)))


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
