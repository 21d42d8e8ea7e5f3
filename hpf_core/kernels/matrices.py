"""6 x 6 matrices for kernels, written in place: at this size, allocating costs more than maths."""

from typing import Any

from llvmlite import ir
from numba.extending import intrinsic

from hpf_core.arrays import Array
from hpf_core.kernels.algebra import Vector, cross, dot, put, unit
from hpf_core.kernels.compiling import inlined_kernel, kernel
from hpf_core.kernels.spatial import ANGULAR

_NOTHING = (0.0,) * 6
_LANE = ir.IntType(32)


def _packed(builder: Any, numbers: list[Any]) -> Any:
    """Six LLVM numbers as one LLVM vector."""
    lanes = ir.Constant(ir.VectorType(ir.DoubleType(), 6), None)
    for lane, number in enumerate(numbers):
        lanes = builder.insert_element(lanes, number, _LANE(lane))
    return lanes


def _generate_add_scaled(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    total, factor, row = arguments
    totals = _packed(builder, [builder.extract_value(total, lane) for lane in range(6)])
    factors = _packed(builder, [factor] * 6)
    rows = _packed(builder, [builder.extract_value(row, lane) for lane in range(6)])
    lanes = builder.fadd(totals, builder.fmul(factors, rows))
    numbers = [builder.extract_element(lanes, _LANE(lane)) for lane in range(6)]
    return context.make_tuple(builder, signature.return_type, numbers)


def _vectorised(typing: Any, total: Any, factor: Any, row: Any) -> Any:
    """total + factor * row, for tuples of six. Unasked, numba uses no vector instructions."""
    return total(total, factor, row), _generate_add_scaled


_add_scaled: Any = intrinsic(_vectorised)


@inlined_kernel
def _row(a: Array, row: int) -> Vector:
    return a[row, 0], a[row, 1], a[row, 2], a[row, 3], a[row, 4], a[row, 5]


@inlined_kernel
def _product(out: Array, a: Array, b: Array, factor: float, adding: bool) -> None:
    rows = _row(b, 0), _row(b, 1), _row(b, 2), _row(b, 3), _row(b, 4), _row(b, 5)
    for row in range(6):
        total = _NOTHING
        for inner in range(6):
            total = _add_scaled(total, a[row, inner], rows[inner])
        kept = _row(out, row) if adding else _NOTHING
        put(out[row], _add_scaled(kept, factor, total))


@inlined_kernel
def multiply(out: Array, a: Array, b: Array) -> None:
    """out = a b."""
    _product(out, a, b, 1.0, False)


@inlined_kernel
def add_product(out: Array, a: Array, b: Array) -> None:
    """out += a b."""
    _product(out, a, b, 1.0, True)


@inlined_kernel
def subtract_product(out: Array, a: Array, b: Array) -> None:
    """out -= a b."""
    _product(out, a, b, -1.0, True)


@inlined_kernel
def _row_times(a: Array, row: int, x: Array) -> float:
    total = 0.0
    for inner in range(6):
        total += a[row, inner] * x[inner]
    return total


@inlined_kernel
def apply(out: Array, a: Array, x: Array) -> None:
    """out = a x, for vectors."""
    for row in range(6):
        out[row] = _row_times(a, row, x)


@inlined_kernel
def add_applied(out: Array, a: Array, x: Array) -> None:
    """out += a x, for vectors."""
    for row in range(6):
        out[row] += _row_times(a, row, x)


@inlined_kernel
def subtract_applied(out: Array, a: Array, x: Array) -> None:
    """out -= a x, for vectors."""
    for row in range(6):
        out[row] -= _row_times(a, row, x)


@inlined_kernel
def copy(out: Array, a: Array) -> None:
    """out = a."""
    for row in range(6):
        put(out[row], _row(a, row))


@inlined_kernel
def combine(out: Array, a: Array, b: Array, factor: float = 1.0) -> None:
    """out = a + factor * b."""
    for row in range(6):
        put(out[row], _add_scaled(_row(a, row), factor, _row(b, row)))


@inlined_kernel
def invert(matrix: Array) -> None:
    """Invert a positive definite matrix by Gauss-Jordan elimination, which needs no pivoting."""
    for pivot in range(6):
        reciprocal = 1.0 / matrix[pivot, pivot]
        matrix[pivot, pivot] = 1.0
        scaled = _add_scaled(_NOTHING, reciprocal, _row(matrix, pivot))
        for row in range(6):
            ratio = matrix[row, pivot]
            matrix[row, pivot] = 0.0
            put(matrix[row], _add_scaled(_row(matrix, row), -ratio, scaled))
        put(matrix[pivot], scaled)


@kernel
def add_point(matrix: Array, point: Vector, linear: float, angular: float) -> None:
    """Add the spatial inertia of a sphere at `point`, with mass `linear` and inertia `angular`.

    That is also the information of an acceleration measured there, and the covariance of a wrench
    applied there, when neither has a preferred direction.
    """
    for row in range(3):
        lever = cross(point, unit(row))
        matrix[row, row] += linear
        matrix[ANGULAR + row, ANGULAR + row] += angular + linear * dot(point, point)
        for column in range(3):
            matrix[row, ANGULAR + column] += linear * lever[column]
            matrix[ANGULAR + column, row] += linear * lever[column]
            matrix[ANGULAR + row, ANGULAR + column] -= linear * point[row] * point[column]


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
        total[ANGULAR + axis] += factor * (moment[axis] + lever[axis])
