"""Build H = J^T W J and J^T W e along the tree, without ever stacking the Jacobian J.

A position target of weight w at p costs what a point mass w at p costs in kinetic energy, and an
orientation target what a sphere does. So H is a mass matrix, and the composite-rigid-body
algorithm builds it. Everything is in world axes, about the base's origin.
"""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    ZERO,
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
from hpf_core.kernels.compiling import kernel

STEP, VELOCITY = 0, 1  # the two right-hand sides


@kernel
def target_pose(bodies: Records, target: Records) -> tuple[Vector, Vector]:
    """Where a target's frame is now: world position and orientation."""
    body = bodies[target.body]
    W_q_body = quaternion(body.orientation)
    position = add(vector(body.position), rotate(W_q_body, vector(target.body_position)))
    return position, compose(W_q_body, quaternion(target.body_orientation))


@kernel
def parent_of(column: Records, pairwise: bool) -> int:
    """The column above. Pair-wise, the tree is cut below each orientation target."""
    return -1 if pairwise and column.starts_pair else column.parent


@kernel
def build(
    bodies: Records,
    targets: Records,
    columns: Records,
    hessian: Array,
    gradients: Array,
    damping: float,
    pairwise: bool,
) -> None:
    """Fill the lower triangle of `hessian`, and `gradients` for the step and for the velocity."""
    for column in columns:
        column.position_weight = column.strain = 0.0
        column.first_moment[:] = 0.0
        column.second_moment[:] = 0.0
        column.pull[:] = 0.0
    for target in targets:
        _add_target(bodies, targets, target, columns[target.body + 5], pairwise)
    _set_screws(bodies, columns)

    for index in range(len(columns) - 1, -1, -1):
        column = columns[index]
        linear, angular = vector(column.screw), vector(column.screw, 3)
        moment = vector(column.first_moment)
        force = add(scale(column.position_weight, linear), cross(angular, moment))
        second = column.second_moment
        spin = dot(second[0], angular), dot(second[1], angular), dot(second[2], angular)
        torque = add(cross(moment, linear), spin)
        hessian[index, : index + 1] = 0.0
        above = index
        while above >= 0:
            screw = columns[above].screw
            hessian[index, above] = dot(screw, force) + dot(vector(screw, 3), torque)
            above = parent_of(columns[above], pairwise)
        hessian[index, index] += damping
        if column.strain > 0.0 and index > 2:
            # Gauss-Newton drops the term (error x lever) and overshoots on a target out of reach.
            hessian[index, index] += column.strain * _lever(column, bodies, index)
        for side in range(2):
            pull = column.pull[side]
            gradients[side, index] = dot(linear, pull) + dot(angular, vector(pull, 3))
        if parent_of(column, pairwise) >= 0:
            _accumulate(columns[column.parent], column)


@kernel
def _lever(column: Records, bodies: Records, index: int) -> float:
    """Distance [m] from a column's joint to the centre of its position targets."""
    centre = scale(1.0 / column.position_weight, vector(column.first_moment))
    joint = subtract(vector(bodies[max(index - 5, 0)].position), vector(bodies[0].position))
    return norm(subtract(centre, joint))


@kernel
def _add_target(
    bodies: Records,
    targets: Records,
    target: Records,
    column: Records,
    pairwise: bool,
) -> None:
    position, orientation = target_pose(bodies, target)
    if target.orientation_weight > 0.0:
        goal, spin = quaternion(target.goal_orientation), vector(target.angular_velocity)
        if pairwise and target.anchor >= 0:
            anchor = targets[target.anchor]
            anchor_goal = quaternion(anchor.goal_orientation)
            carry = compose(target_pose(bodies, anchor)[1], inverse(anchor_goal))
            goal = compose(carry, goal)
            spin = rotate(carry, subtract(spin, vector(anchor.angular_velocity)))
        turn = difference(goal, orientation)
        if target.twist_share < 1.0:
            turn, spin = _ease_twist(target, orientation, goal, turn, spin, column)
        for axis in range(3):
            column.second_moment[axis, axis] += target.orientation_weight
            column.pull[STEP, 3 + axis] += target.orientation_weight * turn[axis]
            column.pull[VELOCITY, 3 + axis] += target.orientation_weight * spin[axis]
    if target.position_weight > 0.0:
        weight, velocity = target.position_weight, vector(target.linear_velocity)
        shift = subtract(vector(target.goal_position), position)
        point = subtract(position, vector(bodies[0].position))
        column.position_weight += weight
        column.strain += weight * max(norm(shift) - target.travel, 0.0)
        target.travel = 0.0
        for side, wanted in ((STEP, shift), (VELOCITY, velocity)):
            moment = cross(point, wanted)
            for axis in range(3):
                column.pull[side, axis] += weight * wanted[axis]
                column.pull[side, 3 + axis] += weight * moment[axis]
        for axis in range(3):
            column.first_moment[axis] += weight * point[axis]
            column.second_moment[axis, axis] += weight * dot(point, point)
            for other in range(3):
                column.second_moment[axis, other] -= weight * point[axis] * point[other]


@kernel
def _ease_twist(
    target: Records, orientation: Vector, goal: Vector, turn: Vector, spin: Vector, column: Records
) -> tuple[Vector, Vector]:
    """Weigh by I - (1 - share) a a^T, with the error split into a's swing and the twist."""
    axis, aim = (
        rotate(orientation, vector(target.twist_axis)),
        rotate(goal, vector(target.twist_axis)),
    )
    across, relief = cross(axis, aim), 1.0 - target.twist_share
    swing = scale(math.atan2(norm(across), dot(axis, aim)) / max(norm(across), 1e-12), across)
    for row in range(3):
        for other in range(3):
            column.second_moment[row, other] -= (
                target.orientation_weight * relief * axis[row] * axis[other]
            )
    twist = scale(target.twist_share * dot(turn, axis), axis)
    return add(swing, twist), subtract(spin, scale(relief * dot(spin, axis), axis))


@kernel
def _set_screws(bodies: Records, columns: Records) -> None:
    for axis in range(3):
        put(columns[axis].screw, unit(axis) + ZERO)
        put(columns[3 + axis].screw, ZERO + unit(axis))
    for index in range(1, len(bodies)):
        body, column = bodies[index], columns[index + 5]
        axis = unit(column.ball - 1) if column.ball else vector(body.world_axis)
        if body.prismatic:
            put(column.screw, axis + ZERO)
        else:
            lever = subtract(vector(body.position), vector(bodies[0].position))
            put(column.screw, cross(lever, axis) + axis)


@kernel
def _accumulate(parent: Records, child: Records) -> None:
    parent.position_weight += child.position_weight
    parent.strain += child.strain
    for row in range(3):
        parent.first_moment[row] += child.first_moment[row]
        for other in range(3):
            parent.second_moment[row, other] += child.second_moment[row, other]
    for side in range(2):
        for row in range(6):
            parent.pull[side, row] += child.pull[side, row]
