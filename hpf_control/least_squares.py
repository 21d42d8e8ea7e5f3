"""Least squares under inequalities, through DAQP or OSQP."""

from typing import Any, Literal

import daqp
import numpy as np
import osqp
from scipy import sparse
from scipy.linalg import lapack

from hpf_core.arrays import Array
from hpf_core.errors import SolverError

_UNBOUNDED = 1e30
_NO_LENGTH = 1e-12  # so that a row of zeros can be divided by its length
_MOST_VIOLATION = 0.01  # of an answer that OSQP did not finish, relative to the worst at z = 0
_OSQP_SETTINGS = {
    "verbose": False,
    "scaling": 0,  # the problem comes scaled
    "rho": 1.0,
    "eps_abs": 1e-6,
    "eps_rel": 0.0,
    "check_termination": 10,
    "adaptive_rho_interval": 50,
    "max_iter": 50_000,
}
_CONFLICT = "the contact, torque and joint limits cannot all hold"


class BoundedLeastSquares:
    """min |A x - b|^2 with lower <= C x <= upper.

    With A^T A = R^T R and z = R (x - x_free), this asks for the shortest z in a polytope, which is
    well scaled whatever the weights in A are. Mostly z = 0 is inside, and no solver is needed.
    """

    def __init__(self, solver: Literal["daqp", "osqp"]) -> None:
        self._shortest = self._by_osqp if solver == "osqp" else _by_daqp
        self._problems: dict[tuple[int, ...], Any] = {}

    def solve(self, A: Array, b: Array, C: Array, lower: Array, upper: Array) -> Array:
        root, failed = lapack.dpotrf(A.T @ A)
        free, _ = lapack.dpotrs(root, A.T @ b)
        if failed or not np.isfinite(free.sum()):
            raise SolverError("the control problem is singular, or not finite")
        values = C @ free
        if np.all((lower <= values) & (values <= upper)):
            return free

        inverse_root, _ = lapack.dtrtri(root)
        rows = C @ inverse_root
        lengths = np.sqrt(np.sum(rows**2, axis=1)) + _NO_LENGTH
        least = (lower - values) / lengths
        most = (upper - values) / lengths
        violation = np.maximum(least, -most).max()  # the unit of z, so that tolerances are relative
        z = self._shortest(
            rows / lengths[:, None],
            (least / violation).clip(min=-_UNBOUNDED),
            (most / violation).clip(max=_UNBOUNDED),
        )
        correction, _ = lapack.dtrtrs(root, z)
        return free + violation * correction

    def _by_osqp(self, rows: Array, lower: Array, upper: Array) -> Array:
        if rows.shape not in self._problems:
            count = rows.shape[1]
            identity = sparse.eye(count, format="csc")
            dense = sparse.csc_matrix(np.ones(rows.shape))
            problem = osqp.OSQP()
            problem.setup(identity, np.zeros(count), dense, lower, upper, **_OSQP_SETTINGS)
            self._problems[rows.shape] = problem
        problem = self._problems[rows.shape]
        problem.update(Ax=rows.T.ravel(), l=lower, u=upper)
        result = problem.solve(raise_error=False)
        if "infeasible" in result.info.status or not result.info.prim_res < _MOST_VIOLATION:
            raise SolverError(_CONFLICT)
        return result.x


def _by_daqp(rows: Array, lower: Array, upper: Array) -> Array:
    count = rows.shape[1]
    step, _, status, _ = daqp.solve(np.eye(count), np.zeros(count), rows, upper, lower)
    if status < 1:
        raise SolverError(_CONFLICT)
    return step


def solve_definite(matrix: Array, right: Array) -> Array:
    """matrix^-1 right, for a positive definite matrix. NumPy's checks would double the time."""
    _, solution, failed = lapack.dposv(matrix, right)
    if failed:
        raise SolverError("a mass matrix is singular")
    return solution
