"""Share a wrench b between rays g that can only push.

The pushes x >= 0 minimise

    sum(x^2 / (2 w)) + |b - sum(x g)|^2 / (2 R),

where w is a ray's weight, and the slack R says how wrong b may be. The optimum is
x = w max(g . m, 0) for one multiplier m of six numbers, which Newton's method finds.

The same problem, as non-negative least squares: test/dynamics/ground/plain_share.py.
"""

from typing import Any

from hpf_core.arrays import Records
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer, apply, invert
from hpf_core.kernels.spatial import Z, inner

_FIRST_PUSH = 1e-6  # upwards, so that every ray counts in the first step
_MOST_STEPS = 40
_MOST_HALVINGS = 30
# Shares of the dual's value.
_ROUNDING = 1e-9
_CONVERGED = 1e-10


def sharing_fields(rays: int) -> list[tuple[Any, ...]]:
    """What `share` needs in a record."""
    return [
        ("rays", float, (rays, 6)),  # g
        ("weights", float, rays),  # w
        ("total", float, 6),  # b
        ("slack", float, 6),  # R
        ("pushes", float, rays),  # x
        ("multiplier", float, 6),  # m
        ("optimum", float, 6),  # m, if the same rays go on pushing
        ("step", float, 6),
        ("hessian", float, (6, 6)),
    ]


@kernel
def share(problem: Records) -> None:
    """Find the `pushes`, by Newton's method on the concave dual."""
    problem.multiplier[:] = 0.0
    problem.multiplier[Z] = _FIRST_PUSH
    value = _dual(problem)
    for _ in range(_MOST_STEPS):
        last = value
        _newton_step(problem)
        value = _back_off(problem, last)
        if value - last <= _CONVERGED * abs(value):
            return


@kernel
def _newton_step(problem: Records) -> None:
    """m = (R + sum(w g g^T))^-1 b, summed over the rays that push."""
    problem.hessian[:] = 0.0
    for row in range(6):
        problem.hessian[row, row] = problem.slack[row]
    for ray in range(len(problem.pushes)):
        if problem.pushes[ray] > 0.0:
            add_outer(problem.hessian, problem.rays[ray], problem.rays[ray], problem.weights[ray])
    invert(problem.hessian)
    apply(problem.optimum, problem.hessian, problem.total)
    for row in range(6):
        problem.step[row] = problem.optimum[row] - problem.multiplier[row]
        problem.multiplier[row] = problem.optimum[row]


@kernel
def _back_off(problem: Records, last: float) -> float:
    """Halve the step until the dual is no lower than `last`. Returns its value."""
    value = _dual(problem)
    for _ in range(_MOST_HALVINGS):
        if value >= last - _ROUNDING * abs(last):
            break
        for row in range(6):
            problem.step[row] /= 2
            problem.multiplier[row] -= problem.step[row]
        value = _dual(problem)
    return value


@kernel
def _dual(problem: Records) -> float:
    """b . m - m^T R m / 2 - sum(x^2 / (2 w)), with the pushes x brought up to date."""
    value = inner(problem.total, problem.multiplier)
    for row in range(6):
        value -= problem.slack[row] * problem.multiplier[row] ** 2 / 2
    for ray in range(len(problem.pushes)):
        along = inner(problem.rays[ray], problem.multiplier)
        problem.pushes[ray] = problem.weights[ray] * max(along, 0.0)
        value -= problem.pushes[ray] * along / 2
    return value
