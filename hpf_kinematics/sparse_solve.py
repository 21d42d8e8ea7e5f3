"""Solve the normal equations along the tree, with some columns held at their bounds."""

from hpf_core.arrays import Array, Indices, Records
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.normal_equations import STEP, VELOCITY, parent_of

_SLACK = 1e-10


@kernel
def solve_held(
    columns: Records,
    hessian: Array,
    gradients: Array,
    factor: Array,
    solutions: Array,
    parents: Indices,
    pairwise: bool,
) -> bool:
    """Minimise x^T H x / 2 - g^T x for both gradients, with each held column at its bound.

    Returns whether the step also solves the bounded problem: free columns are within their
    bounds, and held ones press against theirs. From one sample to the next they mostly do.
    """
    count = len(columns)
    for index in range(count):
        parents[index] = parent_of(columns[index], pairwise)
        for side in range(2):
            solutions[side, index] = gradients[side, index]
        for other in range(index + 1):
            factor[index, other] = hessian[index, other]
    for index in range(count):
        if columns[index].held:
            _hold(columns, index, factor, solutions)
    _eliminate(factor, solutions, parents)

    optimal = True
    for index in range(count):
        column = columns[index]
        if not column.held:
            optimal &= column.least - _SLACK <= solutions[STEP, index] <= column.most + _SLACK
        elif column.least < column.most:
            optimal &= column.held * _pressure(hessian, gradients, solutions, index) >= -_SLACK
    return optimal


@kernel
def _hold(columns: Records, index: int, factor: Array, solutions: Array) -> None:
    """Move a column, at its bound, to the right-hand side."""
    bound = columns[index].most if columns[index].held > 0 else columns[index].least
    for other in range(len(columns)):
        entry = max(index, other), min(index, other)
        solutions[STEP, other] -= factor[entry] * bound
        factor[entry] = 0.0
    factor[index, index], solutions[STEP, index], solutions[VELOCITY, index] = 1.0, bound, 0.0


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
        row, reciprocal = parents[index], 1.0 / factor[index, index]
        while row >= 0:
            ratio = factor[index, row] * reciprocal
            if ratio != 0.0:
                above = row
                while above >= 0:
                    factor[row, above] -= ratio * factor[index, above]
                    above = parents[above]
                for side in range(2):
                    solutions[side, row] -= ratio * solutions[side, index]
            row = parents[row]
    for index in range(len(parents)):
        step, velocity = solutions[STEP, index], solutions[VELOCITY, index]
        above = parents[index]
        while above >= 0:
            step -= factor[index, above] * solutions[STEP, above]
            velocity -= factor[index, above] * solutions[VELOCITY, above]
            above = parents[above]
        solutions[STEP, index] = step / factor[index, index]
        solutions[VELOCITY, index] = velocity / factor[index, index]
