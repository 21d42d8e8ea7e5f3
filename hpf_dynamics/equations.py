"""Write one instant's measurements and Newton-Euler equations into the tree's nodes.

Everything is in world axes and taken about the pelvis, so nothing is transformed between bodies.
A body's unknown (a, alpha) gives the proper acceleration, gravity included, of its point p:

    a + alpha x p + omega x (omega x (p - origin)).
"""

import math

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Quaternion,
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
from hpf_core.kernels.spatial import ANGULAR, angular
from hpf_dynamics.segments import PELVIS, joint_bodies
from hpf_dynamics.workspace import Workspace
from hpf_kinematics.coordinates import column_of

UPWARD_GRAVITY = (0.0, 0.0, GRAVITY)

_BALL_AXES = 3
_PARALLEL = 1e-9  # the sine of the angle under which two axes are one


@kernel
def write_equations(
    work: Workspace, velocity: Array, measurements: Records, imbalance: Array
) -> float:
    """Fill the nodes with all but the external wrenches.

    `imbalance` becomes the rate of momentum less gravity. Returns the sum of the sizes [N] of the
    segments' inertial forces, which says how vigorous the motion is.
    """
    settings = work.settings[0]
    pelvis_position = vector(work.bodies[0].position)
    imbalance[:] = 0.0
    vigour = 0.0
    for index in range(len(work.segments)):
        segment = work.segments[index]
        node = work.nodes[index]
        body = work.bodies[segment.body]
        _clear(node)
        put(segment.origin, subtract(vector(body.position), pelvis_position))
        if index == PELVIS:
            put(segment.angular_velocity, angular(velocity))
        else:
            parent = work.segments[segment.parent]
            _write_joint_motion(work.bodies, segment, parent, node, velocity)
            _write_joint_freedom(work.bodies, segment, node, settings)
        _write_accelerations(body, segment, node, measurements[index], settings)
        _write_inertia(body, segment, node)
        vigour += _write_momentum(body, segment, node, measurements[index], settings, imbalance)
    return vigour


@kernel
def acceleration_at(segment: Records, measured: Records, lever: Vector) -> Vector:
    """The measured acceleration [m/s^2] of the point `lever` from a segment's origin."""
    tangential = cross(vector(measured.angular_acceleration), lever)
    centripetal = _centripetal(vector(segment.angular_velocity), lever)
    return add(add(vector(measured.linear_acceleration), tangential), centripetal)


@kernel
def _centripetal(spin: Vector, lever: Vector) -> Vector:
    return cross(spin, cross(spin, lever))


@kernel
def _clear(node: Records) -> None:
    node.information[:] = 0.0
    node.joint_information[:] = 0.0
    node.response[:] = 0.0
    node.noise[:] = 0.0
    node.wrench_prior[:] = 0.0
    put(node.evidence, ZERO + ZERO)
    put(node.bias, ZERO + ZERO)


@kernel
def _write_joint_motion(
    bodies: Records, segment: Records, parent: Records, node: Records, velocity: Array
) -> None:
    """The segment's angular velocity, and what velocities alone add to its acceleration."""
    parent_spin = vector(parent.angular_velocity)
    spin = parent_spin
    drift = ZERO
    for body in joint_bodies(segment):
        turning = scale(velocity[column_of(body)], vector(bodies[body].world_axis))
        drift = add(drift, cross(spin, turning))
        spin = add(spin, turning)
    put(segment.angular_velocity, spin)
    if segment.axes == _BALL_AXES:  # its three angles' rates blow up at gimbal lock
        drift = cross(parent_spin, spin)
    origin = vector(segment.origin)
    centripetal = _centripetal(parent_spin, subtract(origin, vector(parent.origin)))
    put(node.offset, subtract(centripetal, cross(drift, origin)) + drift)


@kernel
def _write_joint_freedom(
    bodies: Records, segment: Records, node: Records, settings: Records
) -> None:
    """Both bodies share the joint centre's acceleration, and alpha differs along free axes."""
    origin = vector(segment.origin)
    slack = max(segment.axes, 1) * settings.kinematic_model_variance  # each URDF joint has its own
    rigid = 1.0 / slack
    loose = 1.0 / (slack + settings.prior_variance)
    add_point(node.wrench_prior, origin, settings.prior_variance, settings.prior_variance)
    if segment.axes == _BALL_AXES:
        add_point(node.joint_information, origin, rigid, loose)
        return
    add_point(node.joint_information, origin, rigid, rigid)
    free_axis = ZERO
    for body in joint_bodies(segment):
        free_axis = _unit_across(vector(bodies[body].world_axis), free_axis)
        add_outer(node.joint_information, ZERO + free_axis, ZERO + free_axis, loose - rigid)


@kernel
def _unit_across(axis: Vector, other: Vector) -> Vector:
    """The direction of the part of `axis` that is perpendicular to `other`."""
    across = subtract(axis, scale(dot(axis, other), other))
    return scale(1.0 / max(norm(across), _PARALLEL), across)


@kernel
def _write_accelerations(
    body: Records, segment: Records, node: Records, measured: Records, settings: Records
) -> None:
    """What the suit says of the segment's acceleration, and its accelerometer if it has one."""
    origin = vector(segment.origin)
    prior = 1.0 / settings.prior_variance
    linear_weight = 1.0 / settings.linear_acceleration_variance
    angular_weight = 1.0 / settings.angular_acceleration_variance
    add_point(node.information, origin, linear_weight + prior, angular_weight + prior)
    proper = add(vector(measured.linear_acceleration), UPWARD_GRAVITY)
    alpha = vector(measured.angular_acceleration)
    add_wrench(
        node.evidence, origin, scale(linear_weight, proper), scale(angular_weight, alpha), 1.0
    )
    if math.isfinite(norm(vector(measured.accelerometer))):
        weight = 1.0 / settings.accelerometer_variance
        lever = rotate(quaternion(body.orientation), vector(segment.accelerometer))
        reading = add(vector(measured.accelerometer), UPWARD_GRAVITY)
        reading = subtract(reading, _centripetal(vector(segment.angular_velocity), lever))
        add_point(node.information, add(origin, lever), weight, 0.0)
        add_wrench(node.evidence, add(origin, lever), reading, ZERO, weight)


@kernel
def _write_inertia(body: Records, segment: Records, node: Records) -> None:
    """Newton and Euler: f = m a_com and n = I alpha + omega x I omega."""
    W_q_body = quaternion(body.orientation)
    lever = rotate(W_q_body, vector(segment.com))
    centre = add(vector(segment.origin), lever)
    put(segment.centre, centre)
    add_point(node.response, centre, segment.mass, 0.0)
    for row in range(3):
        response = _times_inertia(segment, W_q_body, unit(row))
        for column in range(3):
            node.response[ANGULAR + row, ANGULAR + column] += response[column]
    centripetal = _centripetal(vector(segment.angular_velocity), lever)
    gyroscopic = _gyroscopic(segment, W_q_body)
    add_wrench(node.bias, centre, scale(segment.mass, centripetal), gyroscopic, 1.0)


@kernel
def _write_momentum(
    body: Records,
    segment: Records,
    node: Records,
    measured: Records,
    settings: Records,
    imbalance: Array,
) -> float:
    """Add the segment's measured rate of momentum to `imbalance`, and its error to the node.

    Returns the size [N] of its inertial force, without gravity.
    """
    W_q_body = quaternion(body.orientation)
    centre = vector(segment.centre)
    acceleration = acceleration_at(segment, measured, subtract(centre, vector(segment.origin)))
    force = scale(segment.mass, add(acceleration, UPWARD_GRAVITY))
    spinning_up = _times_inertia(segment, W_q_body, vector(measured.angular_acceleration))
    add_wrench(imbalance, centre, force, add(spinning_up, _gyroscopic(segment, W_q_body)), 1.0)

    least_variance = settings.dynamic_model_variance
    add_point(node.noise, vector(segment.origin), least_variance, least_variance)
    inertial_force = segment.mass * norm(acceleration)
    force_error = settings.segment_mass_error * inertial_force
    moment_error = settings.segment_com_error * norm(force)
    add_point(node.noise, centre, force_error**2, moment_error**2)
    return inertial_force


@kernel
def _gyroscopic(segment: Records, W_q_body: Quaternion) -> Vector:
    spin = vector(segment.angular_velocity)
    return cross(spin, _times_inertia(segment, W_q_body, spin))


@kernel
def _times_inertia(segment: Records, W_q_body: Quaternion, world: Vector) -> Vector:
    local = rotate(inverse(W_q_body), world)
    inertia = segment.inertia
    product = dot(inertia[0], local), dot(inertia[1], local), dot(inertia[2], local)
    return rotate(W_q_body, product)
