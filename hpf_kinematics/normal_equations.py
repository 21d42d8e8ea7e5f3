"""Build H = J^T W J and J^T W e along the tree, without ever stacking the Jacobian J.

A position target of weight w at p costs what a point mass w at p costs in kinetic energy, and an
orientation target what a sphere does. So H is a mass matrix, and the composite-rigid-body
algorithm builds it. Everything is in world axes, about the base's origin.

The same, with J stacked: test/kinematics/plain_step.py.
"""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
    Quaternion,
    Vector,
    add,
    compose,
    cross,
    difference,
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
from hpf_core.kernels.compiling import inlined_kernel, kernel
from hpf_core.kernels.spatial import (
    ANGULAR,
    accumulate,
    angular,
    force_at,
    inner,
    linear,
    turn_about,
)
from hpf_kinematics.coordinates import body_of, column_of
from hpf_kinematics.workspace import NONE, SIDES, STEP, VELOCITY, Workspace

_ALIGNED = 1e-12  # the sine of an angle that has no axis to speak of


@kernel
def target_pose(bodies: Records, target: Records) -> tuple[Vector, Quaternion]:
    """Where a target's frame is now: world position and orientation."""
    body = bodies[target.body]
    W_q_body = quaternion(body.orientation)
    position = add(vector(body.position), rotate(W_q_body, vector(target.body_position)))
    return position, compose(W_q_body, quaternion(target.body_orientation))


@kernel
def parent_of(column: Records, pairwise: bool) -> int:
    """The column above. Pair-wise, the tree is cut below each orientation target."""
    return NONE if pairwise and column.starts_pair else column.parent


@kernel
def build(work: Workspace, damping: float, pairwise: bool) -> None:
    """Fill the lower triangle of the `hessian`, and the `gradients` of step and velocity."""
    _gather_targets(work, pairwise)
    _set_screws(work.bodies, work.columns)
    for index in range(len(work.columns) - 1, -1, -1):
        column = work.columns[index]
        _write_row(work.columns, work.hessian, index, pairwise)
        work.hessian[index, index] += damping
        if column.strain > 0.0 and index >= ANGULAR:
            # Gauss-Newton drops the term (error x lever) and overshoots on a target out of reach.
            work.hessian[index, index] += column.strain * _lever(column, work.bodies, index)
        for side in range(SIDES):
            work.gradients[side, index] = inner(column.screw, column.pull[side])
        if parent_of(column, pairwise) != NONE:
            _pass_up(column, work.columns[column.parent])


@inlined_kernel
def _write_row(columns: Records, hessian: Array, index: int, pairwise: bool) -> None:
    """H's entries between a column and each one above it. All others are zero."""
    momentum, angular_momentum = _momentum(columns[index])
    hessian[index, : index + 1] = 0.0
    above = index
    while above > NONE:
        screw = columns[above].screw
        hessian[index, above] = dot(linear(screw), momentum) + dot(angular(screw), angular_momentum)
        above = parent_of(columns[above], pairwise)


@inlined_kernel
def _momentum(column: Records) -> tuple[Vector, Vector]:
    """Of the targets below a column, taken as masses, when it moves at unit speed."""
    velocity = linear(column.screw)
    spin = angular(column.screw)
    first = vector(column.first_moment)
    second = column.second_moment
    rotational = dot(second[0], spin), dot(second[1], spin), dot(second[2], spin)
    linear_part = add(scale(column.position_weight, velocity), cross(spin, first))
    return linear_part, add(cross(first, velocity), rotational)


@kernel
def _lever(column: Records, bodies: Records, index: int) -> float:
    """Distance [m] from a column's joint to the centre of its position targets."""
    centre = scale(1.0 / column.position_weight, vector(column.first_moment))
    joint = subtract(vector(bodies[body_of(index)].position), vector(bodies[0].position))
    return norm(subtract(centre, joint))


@kernel
def _gather_targets(work: Workspace, pairwise: bool) -> None:
    """Give each column the sums over the targets on its own body."""
    for column in work.columns:
        column.position_weight = column.strain = 0.0
        column.first_moment[:] = 0.0
        column.second_moment[:] = 0.0
        column.pull[:] = 0.0
    for target in work.targets:
        column = work.columns[column_of(target.body)]
        position, orientation = target_pose(work.bodies, target)
        if target.orientation_weight > 0.0:
            goal, spin = _orientation_goal(work.bodies, work.targets, target, pairwise)
            _add_orientation(target, orientation, goal, spin, column)
        if target.position_weight > 0.0:
            _add_position(target, position, vector(work.bodies[0].position), column)


@inlined_kernel
def _orientation_goal(
    bodies: Records, targets: Records, target: Records, pairwise: bool
) -> tuple[Quaternion, Vector]:
    """The orientation and angular velocity to reach. Pair-wise, they are relative to the anchor."""
    goal = quaternion(target.goal_orientation)
    spin = vector(target.angular_velocity)
    if not pairwise or target.anchor == NONE:
        return goal, spin
    anchor = targets[target.anchor]
    _, W_q_anchor = target_pose(bodies, anchor)
    carry = compose(W_q_anchor, inverse(quaternion(anchor.goal_orientation)))
    return compose(carry, goal), rotate(carry, subtract(spin, vector(anchor.angular_velocity)))


@inlined_kernel
def _add_orientation(
    target: Records, orientation: Quaternion, goal: Quaternion, spin: Vector, column: Records
) -> None:
    weight = target.orientation_weight
    turn = difference(goal, orientation)
    if target.twist_share < 1.0:
        turn, spin = _ease_twist(target, orientation, goal, turn, spin, column)
    for axis in range(3):
        column.second_moment[axis, axis] += weight
        column.pull[STEP, ANGULAR + axis] += weight * turn[axis]
        column.pull[VELOCITY, ANGULAR + axis] += weight * spin[axis]


@kernel
def _add_position(target: Records, position: Vector, base: Vector, column: Records) -> None:
    weight = target.position_weight
    shift = subtract(vector(target.goal_position), position)
    point = subtract(position, base)
    column.position_weight += weight
    column.strain += weight * max(norm(shift) - target.travel, 0.0)
    target.travel = 0.0
    accumulate(column.pull[STEP], force_at(point, shift), weight)
    accumulate(column.pull[VELOCITY], force_at(point, vector(target.linear_velocity)), weight)
    for axis in range(3):
        column.first_moment[axis] += weight * point[axis]
        column.second_moment[axis, axis] += weight * dot(point, point)
    _remove_axis(column, point, weight)


@kernel
def _ease_twist(
    target: Records,
    orientation: Quaternion,
    goal: Quaternion,
    turn: Vector,
    spin: Vector,
    column: Records,
) -> tuple[Vector, Vector]:
    """Weigh by I - (1 - share) a a^T, with the error split into a's swing and the twist."""
    axis = rotate(orientation, vector(target.twist_axis))
    aim = rotate(goal, vector(target.twist_axis))
    across = cross(axis, aim)
    angle = math.atan2(norm(across), dot(axis, aim))
    swing = scale(angle / max(norm(across), _ALIGNED), across)
    twist = scale(target.twist_share * dot(turn, axis), axis)
    relief = 1.0 - target.twist_share
    _remove_axis(column, axis, target.orientation_weight * relief)
    return add(swing, twist), subtract(spin, scale(relief * dot(spin, axis), axis))


@kernel
def _remove_axis(column: Records, axis: Vector, weight: float) -> None:
    """second_moment -= weight a a^T."""
    for row in range(3):
        for other in range(3):
            column.second_moment[row, other] -= weight * axis[row] * axis[other]


@kernel
def _set_screws(bodies: Records, columns: Records) -> None:
    for axis in range(3):
        put(columns[axis].screw, unit(axis) + ZERO)
        put(columns[ANGULAR + axis].screw, ZERO + unit(axis))
    for index in range(1, len(bodies)):
        body = bodies[index]
        column = columns[column_of(index)]
        axis = unit(column.ball - 1) if column.ball else vector(body.world_axis)
        if body.prismatic:
            put(column.screw, axis + ZERO)
        else:
            lever = subtract(vector(body.position), vector(bodies[0].position))
            put(column.screw, turn_about(lever, axis))


@kernel
def _pass_up(child: Records, parent: Records) -> None:
    parent.position_weight += child.position_weight
    parent.strain += child.strain
    for row in range(3):
        parent.first_moment[row] += child.first_moment[row]
        for other in range(3):
            parent.second_moment[row, other] += child.second_moment[row, other]
    for side in range(SIDES):
        for row in range(6):
            parent.pull[side, row] += child.pull[side, row]
