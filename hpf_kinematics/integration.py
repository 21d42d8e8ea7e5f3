"""Apply a step to a configuration."""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    Quaternion,
    about,
    add,
    compose,
    exp,
    inverse,
    normalised,
    put,
    quaternion,
    scale,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import angular, linear
from hpf_kinematics.coordinates import column_of, coordinate_of
from hpf_kinematics.gimbals import gimbal_angles, same_branch
from hpf_kinematics.normal_equations import parent_of
from hpf_kinematics.workspace import BALL_AXES, NONE, STEP, Workspace
from hpf_model.tree import place_bodies


@kernel
def apply_step(work: Workspace, pairwise: bool, tracking: bool) -> None:
    """Move the configuration and the bodies by the solved step.

    A body after a ball joint turns by exp(sum of the rotations above it), the very turn that the
    linear problem solved for. So even a large step lands exactly, and through gimbal lock too.
    """
    step = work.solutions[STEP]
    _move_base(work, step)
    for index in range(1, len(work.bodies)):
        body = work.bodies[index]
        column = work.columns[column_of(index)]
        advance = step[column_of(index)]
        turn = scale(advance, angular(column.screw))
        W_q_parent = quaternion(work.bodies[body.parent].orientation)
        if parent_of(column, pairwise) != NONE:
            turn = add(vector(work.columns[column.parent].turn), turn)
            W_q_parent = quaternion(work.columns[column.parent].moved)
        W_q_joint = compose(W_q_parent, quaternion(body.joint_orientation))
        W_q_body = W_q_joint  # within a ball joint, its last axis does all the turning
        if column.ball == BALL_AXES:
            W_q_body = compose(exp(turn), quaternion(body.orientation))
            joint_q_body = compose(inverse(W_q_joint), W_q_body)
            _turn_ball(work.bodies, index, joint_q_body, work.configuration, tracking)
        elif not column.ball:
            position = work.configuration[coordinate_of(index)] + advance
            position = min(max(position, column.lower), column.upper)
            work.configuration[coordinate_of(index)] = position
            if not body.prismatic:
                W_q_body = compose(W_q_joint, about(vector(body.axis), position))
        put(column.turn, turn)
        put(column.moved, W_q_body)
    place_bodies(work.bodies, work.configuration)


@kernel
def _move_base(work: Workspace, step: Array) -> None:
    position = add(vector(work.configuration), linear(step))
    W_q_base = normalised(compose(exp(angular(step)), quaternion(work.bodies[0].orientation)))
    put(work.configuration, position + W_q_base)
    column = work.columns[column_of(0)]
    put(column.turn, angular(step))
    put(column.moved, W_q_base)


@kernel
def _turn_ball(
    bodies: Records, last: int, joint_q_body: Quaternion, configuration: Array, tracking: bool
) -> None:
    """Write the three angles of the ball joint whose last axis moves the body `last`."""
    first = last - BALL_AXES + 1
    first_axis = vector(bodies[first].axis)
    second_axis = vector(bodies[first + 1].axis)
    angles = gimbal_angles(joint_q_body, first_axis, second_axis, vector(bodies[last].axis))
    if tracking:
        angles = same_branch(angles, vector(configuration, coordinate_of(first)), second_axis)
    put(configuration[coordinate_of(first) :], angles)
