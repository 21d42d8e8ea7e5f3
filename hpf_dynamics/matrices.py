"""6 x 6 matrices for kernels, written in place: at this size, allocating costs more than maths."""

from hpf_model.algebra import Vector, cross, dot, unit
from hpf_model.arrays import Array
from hpf_model.compiled import kernel


@kernel
def multiply(out: Array, a: Array, b: Array, factor: float = 1.0, keep: float = 0.0) -> None:
    """out = keep * out + factor * a b."""
    for row in range(6):
        for column in range(6):
            total = 0.0
            for inner in range(6):
                total += a[row, inner] * b[inner, column]
            out[row, column] = factor * total + (keep * out[row, column] if keep else 0.0)


@kernel
def apply(out: Array, a: Array, x: Array, factor: float = 1.0, keep: float = 0.0) -> None:
    """out = keep * out + factor * a x, for vectors."""
    for row in range(6):
        total = 0.0
        for inner in range(6):
            total += a[row, inner] * x[inner]
        out[row] = factor * total + (keep * out[row] if keep else 0.0)


@kernel
def combine(out: Array, a: Array, b: Array, factor: float = 1.0) -> None:
    """out = a + factor * b."""
    for row in range(6):
        for column in range(6):
            out[row, column] = a[row, column] + factor * b[row, column]


@kernel
def invert(matrix: Array) -> None:
    """Invert a positive definite matrix by Gauss-Jordan elimination, which needs no pivoting."""
    for pivot in range(6):
        reciprocal = 1.0 / matrix[pivot, pivot]
        matrix[pivot, pivot] = 1.0
        for column in range(6):
            matrix[pivot, column] *= reciprocal
        for row in range(6):
            if row != pivot:
                ratio, matrix[row, pivot] = matrix[row, pivot], 0.0
                for column in range(6):
                    matrix[row, column] -= ratio * matrix[pivot, column]


@kernel
def add_point(matrix: Array, point: Vector, linear: float, angular: float) -> None:
    """Add the spatial inertia of a sphere at `point`, with mass `linear` and inertia `angular`.

    That is also the information of an acceleration measured there, and the covariance of a wrench
    applied there, when neither has a preferred direction.
    """
    for row in range(3):
        lever = cross(point, unit(row))
        matrix[row, row] += linear
        matrix[3 + row, 3 + row] += angular + linear * dot(point, point)
        for column in range(3):
            matrix[row, 3 + column] += linear * lever[column]
            matrix[3 + column, row] += linear * lever[column]
            matrix[3 + row, 3 + column] -= linear * point[row] * point[column]


@kernel
def add_outer(matrix: Array, a: Vector, b: Vector, factor: float) -> None:
    """matrix += factor * a b^T, for tuples of six."""
    for row in range(6):
        for column in range(6):
            matrix[row, column] += factor * a[row] * b[column]


@kernel
def add_wrench(total: Array, point: Vector, force: Vector, moment: Vector, factor: float) -> None:
    """Add `factor` times a wrench at `point`, taken about the origin."""
    lever = cross(point, force)
    for axis in range(3):
        total[axis] += factor * force[axis]
        total[3 + axis] += factor * (moment[axis] + lever[axis])
