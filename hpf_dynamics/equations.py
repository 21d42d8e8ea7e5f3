"""Write one instant's measurements and Newton-Euler equations into the tree's nodes.

Everything is in world axes and taken about the pelvis, so nothing is transformed between bodies.
A body's unknown (a, alpha) gives the proper acceleration, gravity included, of its point p:

    a + alpha x p + omega x (omega x (p - origin)).
"""

import math

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Vector,
    add,
    cross,
    dot,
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
from hpf_core.kernels.matrices import add_outer, add_point, add_wrench

UPWARD_GRAVITY = (0.0, 0.0, GRAVITY)
# Where each measurement starts in a segment's row. An absent sensor's are NaN.
LINEAR, ANGULAR, ACCELEROMETER, WRENCH, LOAD, MEASUREMENTS = 0, 3, 6, 9, 15, 16


@kernel
def write_equations(
    bodies: Records,
    segments: Records,
    nodes: Records,
    velocity: Array,
    measurements: Array,
    settings: Records,
    imbalance: Array,
) -> float:
    """Fill `nodes`, all but the external wrenches, which wait in `segments`.

    `imbalance` becomes the rate of momentum less gravity and the measured wrenches. Returns the
    sum of the sizes [N] of the segments' inertial forces, which says how vigorous the motion is.
    """
    imbalance[:] = 0.0
    vigour = 0.0
    for index in range(len(segments)):
        segment, node, measured = segments[index], nodes[index], measurements[index]
        for matrix in (node.information, node.joint_information, node.response, node.noise):
            matrix[:] = 0.0
        node.wrench_prior[:] = 0.0
        put(node.evidence, ZERO + ZERO)
        put(node.bias, ZERO + ZERO)
        body = bodies[segment.body]
        put(segment.origin, subtract(vector(body.position), vector(bodies[0].position)))
        if index == 0:
            put(segment.angular_velocity, vector(velocity, 3))
        else:
            _write_joint(bodies, segment, segments[segment.parent], node, velocity, settings)
        _write_accelerations(body, segment, node, measured, settings)
        vigour += _write_inertia(body, segment, node, measured, settings, imbalance)
        if measured[LOAD] > 0 and math.isnan(measured[WRENCH]):
            _write_load(body, segment, measured)
        _write_measured_wrench(body, segment, measured, settings, imbalance)
    return vigour


@kernel
def _centripetal(spin: Vector, lever: Vector) -> Vector:
    return cross(spin, cross(spin, lever))


@kernel
def _write_joint(
    bodies: Records,
    segment: Records,
    parent: Records,
    node: Records,
    velocity: Array,
    settings: Records,
) -> None:
    """Both bodies share the joint centre's acceleration, and alpha differs along free axes."""
    origin, parent_spin = vector(segment.origin), vector(parent.angular_velocity)
    spin, drift = parent_spin, ZERO
    for body in range(segment.body - segment.axes + 1, segment.body + 1):
        turning = scale(velocity[body + 5], vector(bodies[body].world_axis))
        spin, drift = add(spin, turning), add(drift, cross(spin, turning))
    put(segment.angular_velocity, spin)

    slack = max(segment.axes, 1) * settings.kinematic_model_variance  # each URDF joint has its own
    rigid, loose = 1.0 / slack, 1.0 / (slack + settings.prior_variance)
    if segment.axes == 3:  # a ball joint: its three angles' rates blow up at gimbal lock
        drift = cross(parent_spin, spin)
        add_point(node.joint_information, origin, rigid, loose)
    else:
        add_point(node.joint_information, origin, rigid, rigid)
        previous = ZERO
        for body in range(segment.body - segment.axes + 1, segment.body + 1):
            axis = vector(bodies[body].world_axis)
            axis = subtract(axis, scale(dot(axis, previous), previous))
            previous = scale(1.0 / max(norm(axis), 1e-9), axis)
            add_outer(node.joint_information, ZERO + previous, ZERO + previous, loose - rigid)
    centripetal = _centripetal(parent_spin, subtract(origin, vector(parent.origin)))
    put(node.offset, subtract(centripetal, cross(drift, origin)) + drift)
    add_point(node.wrench_prior, origin, settings.prior_variance, settings.prior_variance)


@kernel
def _write_accelerations(
    body: Records, segment: Records, node: Records, measured: Array, settings: Records
) -> None:
    origin, prior = vector(segment.origin), 1.0 / settings.prior_variance
    linear = 1.0 / settings.linear_acceleration_variance
    angular = 1.0 / settings.angular_acceleration_variance
    add_point(node.information, origin, linear + prior, angular + prior)
    proper = add(vector(measured, LINEAR), UPWARD_GRAVITY)
    alpha = vector(measured, ANGULAR)
    add_wrench(node.evidence, origin, scale(linear, proper), scale(angular, alpha), 1.0)
    if math.isfinite(norm(vector(measured, ACCELEROMETER))):
        weight = 1.0 / settings.accelerometer_variance
        lever = rotate(quaternion(body.orientation), vector(segment.accelerometer))
        reading = add(vector(measured, ACCELEROMETER), UPWARD_GRAVITY)
        reading = subtract(reading, _centripetal(vector(segment.angular_velocity), lever))
        add_point(node.information, add(origin, lever), weight, 0.0)
        add_wrench(node.evidence, add(origin, lever), reading, ZERO, weight)


@kernel
def _write_inertia(
    body: Records,
    segment: Records,
    node: Records,
    measured: Array,
    settings: Records,
    imbalance: Array,
) -> float:
    """f = m a_com and n = I alpha + omega x I omega. Returns |f| without gravity."""
    W_q_body, spin = quaternion(body.orientation), vector(segment.angular_velocity)
    lever = rotate(W_q_body, vector(segment.com))
    centre = add(vector(segment.origin), lever)
    put(segment.centre, centre)
    add_point(node.response, centre, segment.mass, 0.0)
    for row in range(3):
        response = _times_inertia(segment, W_q_body, unit(row))
        for column in range(3):
            node.response[3 + row, 3 + column] += response[column]
    centripetal = _centripetal(spin, lever)
    gyroscopic = cross(spin, _times_inertia(segment, W_q_body, spin))
    add_wrench(node.bias, centre, scale(segment.mass, centripetal), gyroscopic, 1.0)

    alpha = vector(measured, ANGULAR)
    acceleration = add(add(vector(measured, LINEAR), cross(alpha, lever)), centripetal)
    force = scale(segment.mass, add(acceleration, UPWARD_GRAVITY))
    moment = add(_times_inertia(segment, W_q_body, alpha), gyroscopic)
    add_wrench(imbalance, centre, force, moment, 1.0)

    inertial, floor = segment.mass * norm(acceleration), settings.dynamic_model_variance
    add_point(node.noise, vector(segment.origin), floor, floor)
    force_error = settings.segment_mass_error * inertial
    add_point(node.noise, centre, force_error**2, (settings.segment_com_error * norm(force)) ** 2)
    return inertial


@kernel
def _times_inertia(segment: Records, W_q_body: Vector, world: Vector) -> Vector:
    local, inertia = rotate(inverse(W_q_body), world), segment.inertia
    return rotate(
        W_q_body, (dot(inertia[0], local), dot(inertia[1], local), dot(inertia[2], local))
    )


@kernel
def _write_load(body: Records, segment: Records, measured: Array) -> None:
    """A known mass m at the centre of mass measures as f = -m (a + g), in the segment's frame."""
    W_q_body, com = quaternion(body.orientation), vector(segment.com)
    lever = rotate(W_q_body, com)
    proper = add(
        add(vector(measured, LINEAR), UPWARD_GRAVITY), cross(vector(measured, ANGULAR), lever)
    )
    proper = add(proper, _centripetal(vector(segment.angular_velocity), lever))
    force = rotate(inverse(W_q_body), scale(-measured[LOAD], proper))
    put(measured[WRENCH:], force + cross(com, force))


@kernel
def _write_measured_wrench(
    body: Records, segment: Records, measured: Array, settings: Records, imbalance: Array
) -> None:
    put(segment.external, ZERO + ZERO)
    segment.external_covariance[:] = 0.0
    if math.isnan(measured[WRENCH]):
        return
    for part in range(6):
        axis = rotate(quaternion(body.orientation), unit(part % 3))
        direction = axis + cross(vector(segment.origin), axis) if part < 3 else ZERO + axis
        variance = settings.wrench_variances[part]
        kept = settings.prior_variance / (settings.prior_variance + variance)
        add_outer(segment.external_covariance, direction, direction, kept * variance)
        for row in range(6):
            segment.external[row] += kept * measured[WRENCH + part] * direction[row]
            imbalance[row] -= measured[WRENCH + part] * direction[row]
