"""A solver's result as one row of numbers, so that a sample costs one allocation."""

import dataclasses
import itertools
import operator

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import difference, norm, put, quaternion, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.coordinates import (
    BASE_COLUMNS,
    BASE_COORDINATES,
    BASE_ORIENTATION,
    body_of,
    column_of,
    coordinate_of,
)
from hpf_kinematics.gimbals import gimbal_rates
from hpf_kinematics.normal_equations import target_pose
from hpf_kinematics.types import KinematicState
from hpf_kinematics.workspace import BALL_AXES, VELOCITY, Workspace


class StateLayout:
    """Where `write_state` puts each field of a `KinematicState`."""

    def __init__(self, dofs: int, targets: int) -> None:
        sizes = {
            "base_position": BASE_ORIENTATION,
            "base_orientation": BASE_COORDINATES - BASE_ORIENTATION,
            "joint_positions": dofs,
            "base_twist": BASE_COLUMNS,
            "joint_velocities": dofs,
            "orientation_errors": targets,
            "position_errors": targets,
        }
        self.width = sum(sizes.values())
        stops = itertools.accumulate(sizes.values())
        places = {
            name: slice(stop - sizes[name], stop) for name, stop in zip(sizes, stops, strict=True)
        }
        names = [field.name for field in dataclasses.fields(KinematicState) if field.name != "time"]
        self._pick = operator.itemgetter(*(places[name] for name in names))

    def fields(self, state: Array) -> tuple[Array, ...]:
        """In the order of `KinematicState`."""
        return self._pick(state)


@kernel
def write_state(work: Workspace, dt: float, state: Array) -> None:
    """Pack the configuration, the velocity, and the orientation and position errors."""
    velocity_start = len(work.configuration)
    angles_start = velocity_start + len(work.columns)
    distances_start = angles_start + len(work.targets)
    put(state, work.configuration)
    _write_velocity(work, dt, state[velocity_start:])
    _write_errors(work.bodies, work.targets, state[angles_start:], state[distances_start:])


@kernel
def _write_velocity(work: Workspace, dt: float, velocity: Array) -> None:
    solved = work.solutions[VELOCITY]
    for index in range(len(work.columns)):
        column = work.columns[index]
        rate = solved[index]
        if column.held and index >= BASE_COLUMNS:
            coordinate = coordinate_of(body_of(index))
            rate = (work.configuration[coordinate] - work.start[coordinate]) / dt
        velocity[index] = min(max(rate, -column.speed_limit), column.speed_limit)
        if column.ball == BALL_AXES:
            _write_ball_rates(work.bodies, body_of(index), solved, velocity)


@kernel
def _write_ball_rates(bodies: Records, last: int, solved: Array, velocity: Array) -> None:
    """A ball joint is solved about the world's axes, and reported about its own."""
    first = last - BALL_AXES + 1
    rates = gimbal_rates(
        vector(solved, column_of(first)),
        vector(bodies[first].world_axis),
        vector(bodies[first + 1].world_axis),
        vector(bodies[last].world_axis),
    )
    put(velocity[column_of(first) :], rates)


@kernel
def _write_errors(bodies: Records, targets: Records, angles: Array, distances: Array) -> None:
    for index in range(len(targets)):
        target = targets[index]
        position, orientation = target_pose(bodies, target)
        angle = norm(difference(quaternion(target.orientation), orientation))
        distance = norm(subtract(vector(target.position), position))
        angles[index] = angle if target.orientation_weight else 0.0
        distances[index] = distance if target.position_weight else 0.0
