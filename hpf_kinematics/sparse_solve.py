"""Solve the normal equations along the tree, with some columns held at their bounds."""

from hpf_kinematics.normal_equations import STEP, VELOCITY, parent_of
from hpf_model.arrays import Array, Indices, Records
from hpf_model.compiled import kernel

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
        column = columns[index]
        parents[index] = parent_of(column, pairwise)
        for side in range(2):
            solutions[side, index] = gradients[side, index]
        above = index
        while above >= 0:
            entry, other = hessian[index, above], columns[above]
            if column.held and not other.held:
                solutions[STEP, above] -= entry * _bound(column)
            elif other.held and not column.held:
                solutions[STEP, index] -= entry * _bound(other)
            factor[index, above] = 0.0 if column.held or other.held else entry
            above = parents[above]
        if column.held:
            factor[index, index] = 1.0
            solutions[STEP, index], solutions[VELOCITY, index] = _bound(column), 0.0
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
def _bound(column: Records) -> float:
    return column.most if column.held > 0 else column.least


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
        row = parents[index]
        while row >= 0:
            ratio = factor[index, row] / factor[index, index]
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
