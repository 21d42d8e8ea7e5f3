"""How far each column may move in one step."""

import math

from hpf_core.kernels.compiling import kernel
from hpf_kinematics.coordinates import BASE_COLUMNS, body_of, coordinate_of
from hpf_kinematics.workspace import AT_MOST, NOT_HELD, Workspace

_REACH = 2.0  # [rad] a step: a linear model of a chain of joints is not to be trusted further


@kernel
def bound_step(work: Workspace, dt: float) -> None:
    """Bound each column by its position limits, its speed since the last sample, and `_REACH`."""
    for index in range(len(work.columns)):
        column = work.columns[index]
        if not column.free:
            column.least = column.most = 0.0
            column.held = AT_MOST
        elif index < BASE_COLUMNS or column.ball:
            column.least = -math.inf
            column.most = math.inf
            column.held = NOT_HELD
        else:
            coordinate = coordinate_of(body_of(index))
            travel = column.speed_limit * dt
            lowest = max(column.lower, work.start[coordinate] - travel)
            highest = min(column.upper, work.start[coordinate] + travel)
            column.least = max(lowest - work.configuration[coordinate], -_REACH)
            column.most = min(highest - work.configuration[coordinate], _REACH)
