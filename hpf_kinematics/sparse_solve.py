"""Solve the normal equations along the tree, with some columns held at their bounds.

The same step from a general QP solver: test/kinematics/plain_step.py.
"""

from hpf_core.arrays import Array, Indices, Records
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.normal_equations import parent_of
from hpf_kinematics.workspace import AT_MOST, NONE, SIDES, STEP, VELOCITY, Workspace

_SLACK = 1e-10  # by which rounding may break a bound, or a pressure's sign


@kernel
def solve_held(work: Workspace, pairwise: bool) -> bool:
    """Minimise x^T H x / 2 - g^T x for both gradients, with each held column at its bound.

    Returns whether the step also solves the bounded problem: free columns are within their
    bounds, and held ones press against theirs. From one sample to the next they mostly do.
    """
    count = len(work.columns)
    for index in range(count):
        work.parents[index] = parent_of(work.columns[index], pairwise)
        for side in range(SIDES):
            work.solutions[side, index] = work.gradients[side, index]
        for other in range(index + 1):
            work.factor[index, other] = work.hessian[index, other]
    for index in range(count):
        if work.columns[index].held:
            _hold(work.columns, index, work.factor, work.solutions)
    _eliminate(work.factor, work.solutions, work.parents)
    _substitute(work.factor, work.solutions, work.parents)
    return _is_optimal(work)


@kernel
def _is_optimal(work: Workspace) -> bool:
    optimal = True
    for index in range(len(work.columns)):
        column = work.columns[index]
        if not column.held:
            optimal &= column.least - _SLACK <= work.solutions[STEP, index] <= column.most + _SLACK
        elif column.least < column.most:
            pressure = _pressure(work.hessian, work.gradients, work.solutions, index)
            optimal &= column.held * pressure >= -_SLACK
    return optimal


@kernel
def _hold(columns: Records, index: int, factor: Array, solutions: Array) -> None:
    """Move a column, at its bound, to the right-hand side."""
    bound = columns[index].most if columns[index].held == AT_MOST else columns[index].least
    for other in range(len(columns)):
        entry = max(index, other), min(index, other)
        solutions[STEP, other] -= factor[entry] * bound
        factor[entry] = 0.0
    factor[index, index] = 1.0
    solutions[STEP, index] = bound
    solutions[VELOCITY, index] = 0.0


@kernel
def _pressure(hessian: Array, gradients: Array, solutions: Array, index: int) -> float:
    """(g - H x)[index]: how much the cost would fall if this column moved up."""
    pressure = gradients[STEP, index]
    for other in range(len(hessian)):
        pressure -= hessian[max(index, other), min(index, other)] * solutions[STEP, other]
    return pressure


@kernel
def _eliminate(factor: Array, solutions: Array, parents: Indices) -> None:
    """Featherstone's L^T D L: eliminating leaves first fills in nothing."""
    for index in range(len(parents) - 1, -1, -1):
        reciprocal = 1.0 / factor[index, index]
        row = parents[index]
        while row > NONE:
            ratio = factor[index, row] * reciprocal
            if ratio != 0.0:
                above = row
                while above > NONE:
                    factor[row, above] -= ratio * factor[index, above]
                    above = parents[above]
                for side in range(SIDES):
                    solutions[side, row] -= ratio * solutions[side, index]
            row = parents[row]


@kernel
def _substitute(factor: Array, solutions: Array, parents: Indices) -> None:
    """From the root down, each column follows from those above it."""
    for index in range(len(parents)):
        step = solutions[STEP, index]
        velocity = solutions[VELOCITY, index]
        above = parents[index]
        while above > NONE:
            step -= factor[index, above] * solutions[STEP, above]
            velocity -= factor[index, above] * solutions[VELOCITY, above]
            above = parents[above]
        solutions[STEP, index] = step / factor[index, index]
        solutions[VELOCITY, index] = velocity / factor[index, index]
