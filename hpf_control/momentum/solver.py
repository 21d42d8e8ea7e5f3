"""The QP: minimise the sum of the tasks' squared errors, within all the constraints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hpf_control.least_squares import BoundedLeastSquares
from hpf_control.momentum.constraints import (
    CentreOfPressure,
    Constraint,
    FrictionCone,
    JointLimits,
    NormalForce,
    TorqueLimits,
)
from hpf_control.momentum.parameters import MomentumParameters
from hpf_control.momentum.tasks import ContactTask, Task, WrenchTask
from hpf_control.momentum.unknowns import Unknowns
from hpf_control.robot import Contact, Robot, within_limits
from hpf_core.arrays import Array


@dataclass(frozen=True, eq=False, slots=True)
class Solution:
    """The QP's optimum, which keeps to the constraints within the solver's tolerance."""

    unknowns: Unknowns
    x: Array

    @property
    def torques(self) -> Array:
        return self.unknowns.torques.at(self.x)

    @property
    def acceleration(self) -> Array:
        return self.unknowns.acceleration.at(self.x)

    @property
    def wrenches(self) -> dict[Contact, Array]:
        """[N] and [N m]: a plane's in its own axes, and a point's force in the world's."""
        mass = self.unknowns.robot.mass
        picks = self.unknowns.layout.wrenches
        return {contact: mass * (pick @ self.x) for contact, pick in picks.items()}


class MomentumControl:
    """min sum_i |A_i x + b_i|^2 over the tasks i, with lower_j <= C_j x <= upper_j for each j."""

    def __init__(self, robot: Robot, parameters: MomentumParameters | None = None) -> None:
        parameters = parameters or MomentumParameters()
        self._robot = robot
        self._least_squares = BoundedLeastSquares(parameters.solver)
        self._contact_tasks: list[Task] = [ContactTask(), WrenchTask()]
        self.constraints: list[Constraint] = [
            JointLimits(),
            TorqueLimits(robot.torque_limits),
            NormalForce(),
            FrictionCone(parameters.friction),
            CentreOfPressure(parameters.sole_share),
        ]

    def solve(
        self, loads: Mapping[Contact, float], tasks: Sequence[Task], external: Array | float = 0.0
    ) -> Solution:
        """Each contact bears at most its share of the weight in `loads`.

        `external` is the generalised force of measured wrenches, which the torques cancel.
        """
        unknowns = Unknowns(self._robot, loads, external)
        errors = [task.error(unknowns) for task in (*self._contact_tasks, *tasks)]
        inequalities = [constraint.inequality(unknowns) for constraint in self.constraints]
        A, b = map(np.concatenate, zip(*errors, strict=True))
        C, lower, upper = map(np.concatenate, zip(*inequalities, strict=True))
        return Solution(unknowns, self._least_squares.solve(A, -b, C, lower, upper))

    def torques(
        self, loads: Mapping[Contact, float], tasks: Sequence[Task], external: Array | float = 0.0
    ) -> Array:
        """The solution's torques [N m], without what the solver's tolerance lets past a limit."""
        return within_limits(self._robot, self.solve(loads, tasks, external).torques)
