"""Kernels around an iteration: take a sample in, bound the step, hand the state out."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    add,
    compose,
    difference,
    dot,
    exp,
    norm,
    normalised,
    put,
    quaternion,
    scale,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.integration import gimbal_rates
from hpf_kinematics.normal_equations import target_pose

REACH = 2.0  # [rad] a step: a linear model of a chain of joints is not to be trusted further


@kernel
def accept_sample(
    targets: Records, sample: Array, dt: float, has_linear: bool, has_angular: bool
) -> int:
    """Take in rows of (position, orientation, velocity, angular velocity).

    A velocity that the sample lacks is the change since the last one, `dt` [s] ago. Returns the
    first row that is not finite or has a zero quaternion, with nothing changed, or else -1.
    """
    for index in range(len(targets)):
        total = 0.0
        for part in range(13):
            if part < 7 or (has_linear if part < 10 else has_angular):
                total += abs(sample[index, part])
        length = dot(vector(sample[index], 3), vector(sample[index], 3)) + sample[index, 6] ** 2
        if not (total < 1e12 and length > 1e-12):
            return index
    for index in range(len(targets)):
        target, row = targets[index], sample[index]
        position, orientation = vector(row), normalised((row[3], row[4], row[5], row[6]))
        velocity, spin = vector(row, 7), vector(row, 10)
        if not has_linear:
            velocity = scale(1.0 / dt, subtract(position, vector(target.position)))
        if not has_angular:
            spin = scale(1.0 / dt, difference(orientation, quaternion(target.orientation)))
        target.travel = norm(subtract(position, vector(target.position))) if dt < math.inf else 0.0
        put(target.position, position)
        put(target.orientation, orientation)
        put(target.goal_position, position)
        put(target.goal_orientation, orientation)
        put(target.linear_velocity, velocity)
        put(target.angular_velocity, spin)
    return -1


@kernel
def ease_goals(bodies: Records, targets: Records, lead: float, keep: float) -> None:
    """Move `lead` [s] at the target's velocity, and leave the share `keep` of the error."""
    if keep <= 1e-6:
        return
    for target in targets:
        position, orientation = target_pose(bodies, target)
        position = add(position, scale(lead, vector(target.linear_velocity)))
        orientation = compose(exp(scale(lead, vector(target.angular_velocity))), orientation)
        goal, W_q_goal = vector(target.position), quaternion(target.orientation)
        put(target.goal_position, subtract(goal, scale(keep, subtract(goal, position))))
        turn = scale(-keep, difference(W_q_goal, orientation))
        put(target.goal_orientation, compose(exp(turn), W_q_goal))


@kernel
def bound_step(
    columns: Records, configuration: Array, start: Array, dt: float, reach: float
) -> None:
    """Bound each column by its position limits, its speed since `start`, and `reach` [rad]."""
    for index in range(len(columns)):
        column = columns[index]
        if not column.free:
            column.least, column.most, column.held = 0.0, 0.0, 1
        elif index < 6 or column.ball:
            column.least, column.most, column.held = -math.inf, math.inf, 0
        else:
            position, travel = configuration[index + 1], column.speed_limit * dt
            lowest = max(column.lower, start[index + 1] - travel)
            highest = min(column.upper, start[index + 1] + travel)
            column.least, column.most = (
                max(lowest - position, -reach),
                min(highest - position, reach),
            )


@kernel
def write_state(
    bodies: Records,
    targets: Records,
    columns: Records,
    velocity: Array,
    configuration: Array,
    start: Array,
    dt: float,
    state: Array,
) -> None:
    """Pack configuration, velocity, orientation errors and position errors into `state`."""
    rates = len(configuration)
    for index in range(rates):
        state[index] = configuration[index]
    for index in range(len(columns)):
        column, rate = columns[index], velocity[index]
        if column.held and index >= 6:
            rate = (configuration[index + 1] - start[index + 1]) / dt
        state[rates + index] = min(max(rate, -column.speed_limit), column.speed_limit)
        if column.ball == 3:
            first, second, third = bodies[index - 7], bodies[index - 6], bodies[index - 5]
            three = gimbal_rates(
                vector(velocity, index - 2),
                vector(first.world_axis),
                vector(second.world_axis),
                vector(third.world_axis),
            )
            for number in range(3):
                state[rates + index - 2 + number] = three[number]
    errors = rates + len(columns)
    for index in range(len(targets)):
        target = targets[index]
        position, orientation = target_pose(bodies, target)
        angle = norm(difference(quaternion(target.orientation), orientation))
        distance = norm(subtract(vector(target.position), position))
        state[errors + index] = angle if target.orientation_weight else 0.0
        state[errors + len(targets) + index] = distance if target.position_weight else 0.0
