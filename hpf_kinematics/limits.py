"""Position, speed and coupled limits, and the QP that enforces them."""

import math

import daqp
import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError, SolverError
from hpf_kinematics.coordinates import BASE_COLUMNS
from hpf_kinematics.types import CoupledLimit, KinematicsParameters
from hpf_model.model import Model

_UNBOUNDED = 1e30  # DAQP's infinity
_TOLERANCE = 1e-9
_HALF_TURN = 3.1415  # [rad], as short as URDFs write it


class Limits:
    """lower <= s <= upper, |ds/dt| <= speed, and least <= matrix s <= most, for joints s."""

    def __init__(self, model: Model, parameters: KinematicsParameters) -> None:
        self._names = model.dof_names
        self.lower = np.array([joint.lower for joint in model.dofs], dtype=float)
        self.upper = np.array([joint.upper for joint in model.dofs], dtype=float)
        if not parameters.position_limits:
            self.lower[:] = -math.inf
            self.upper[:] = math.inf
        speeds = [joint.speed_limit for joint in model.dofs]
        self.speed = np.minimum(speeds, parameters.speed_limit or math.inf)

        coupled = [*parameters.coupled_limits, *_mimic_limits(model)]
        self.matrix = np.zeros((len(coupled), len(model.dofs)))
        for row, limit in zip(self.matrix, coupled, strict=True):
            for name, coefficient in limit.coefficients.items():
                row[model.dof_index(name)] = coefficient
        self.least = np.array([-math.inf if c.lower is None else c.lower for c in coupled])
        self.most = np.array([math.inf if c.upper is None else c.upper for c in coupled])
        for empty in np.flatnonzero(self.least > self.most).tolist():
            raise InputError(f"{self._describe(empty)} has its lower bound above its upper bound")
        self._step_matrix = np.hstack([np.zeros((len(coupled), BASE_COLUMNS)), self.matrix])
        self.any_coupled = bool(coupled)

        turns_fully = (self.lower <= -_HALF_TURN) & (self.upper >= _HALF_TURN)
        self.unlimited = turns_fully & np.isinf(self.speed) & ~self.matrix.any(axis=0)

    def allow(self, joint_positions: Array) -> bool:
        """Whether the coupled limits hold."""
        sums = self.matrix @ joint_positions
        return bool(np.all((self.least - _TOLERANCE <= sums) & (sums <= self.most + _TOLERANCE)))

    def solve(
        self, hessian: Array, gradient: Array, columns: Records, joint_positions: Array
    ) -> Array:
        """The step that minimises x^T H x / 2 - g^T x within every limit. Marks the held columns.

        Only the lower triangle of `hessian` is read.
        """
        sums = self.matrix @ joint_positions
        least = np.concatenate([columns["least"], self.least - sums]).clip(min=-_UNBOUNDED)
        most = np.concatenate([columns["most"], self.most - sums]).clip(max=_UNBOUNDED)
        full = hessian + hessian.T
        np.fill_diagonal(full, hessian.diagonal())
        step, _, status, details = daqp.solve(
            full, -gradient, self._step_matrix, most, least, primal_tol=_TOLERANCE
        )
        if status < 1 or not np.isfinite(step).all():
            raise SolverError(self._explain(least, most, status))
        count = len(columns)
        columns["held"] = np.sign(details["lam"][:count])
        return step.clip(least[:count], most[:count])

    def _describe(self, row: int) -> str:
        terms = " + ".join(
            f"{self.matrix[row, joint]:g} {self._names[joint]}"
            for joint in np.flatnonzero(self.matrix[row])
        )
        return f"the coupled limit {self.least[row]:g} <= {terms} <= {self.most[row]:g}"

    def _explain(self, least: Array, most: Array, status: int) -> str:
        """Name a set of limits that conflict, and that no longer do if any one is dropped."""
        count = len(self._names) + BASE_COLUMNS
        least, most = least.copy(), most.copy()

        def feasible() -> bool:
            problem = np.eye(count), np.zeros(count), self._step_matrix, most, least
            return daqp.solve(*problem, primal_tol=_TOLERANCE)[2] > 0

        if feasible():
            return f"the QP of the inverse kinematics failed with DAQP status {status}"
        conflict = []
        for index in range(BASE_COLUMNS, len(least)):
            bounds = least[index], most[index]
            least[index], most[index] = -_UNBOUNDED, _UNBOUNDED
            if feasible():
                least[index], most[index] = bounds
                conflict.append(
                    f"the limits of {self._names[index - BASE_COLUMNS]}"
                    if index < count
                    else self._describe(index - count)
                )
        return "these limits cannot all hold: " + "; ".join(conflict)


def _mimic_limits(model: Model) -> list[CoupledLimit]:
    return [
        CoupledLimit(
            coefficients={joint.name: 1.0, mimic.joint: -mimic.multiplier},
            lower=mimic.offset,
            upper=mimic.offset,
        )
        for joint in model.dofs
        if (mimic := joint.mimic)
    ]
