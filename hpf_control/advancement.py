"""Trajectory advancement (thesis ch. 9): a helpful push makes the reference run ahead."""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.trajectories import Path, Point
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class AdvancementParameters(Parameters):
    most_rate: float = parameter(10.0, "Greatest dpsi/dt", at_least=1)
    smoothing: float = parameter(0.06, "Time constant of dpsi/dt [s]", above=0)
    least_force: float = parameter(2.0, "Along the path, for a push to count [N]", at_least=0)
    least_speed: float = parameter(0.01, "Regularises the rule where the path stops [m/s]", above=0)


class Advancement:
    """dpsi/dt = clip(v . x' / |x'|^2, 1, most_rate), low-passed, while a force is along x'.

    x' is dx/dpsi. The path's first three coordinates are a position, and any others ride along.
    """

    def __init__(self, path: Path, parameters: AdvancementParameters | None = None) -> None:
        self._path, self._parameters = path, parameters or AdvancementParameters()
        self.psi, self.rate = 0.0, 1.0

    def step(self, dt: float, velocity: Array, force: Array) -> tuple[Point, Array]:
        """The reference with its time derivatives, and the helpful part [N] of `force`."""
        parameters = self._parameters
        self.psi += self.rate * dt
        point, slope, curvature = self._path(self.psi)
        tangent, helpful, goal = slope[:3], np.zeros(3), 1.0
        square = float(tangent @ tangent)
        if force @ tangent > max(parameters.least_force * math.sqrt(square), 1e-9):
            helpful = (force @ tangent) / square * tangent
            ahead = (
                (velocity - self.rate * tangent) @ tangent / (square + parameters.least_speed**2)
            )
            goal = min(max(self.rate + float(ahead), 1.0), parameters.most_rate)
        # The new rate takes effect in the next step, which breaks the algebraic loop.
        rate, share = self.rate, -math.expm1(-dt / parameters.smoothing)
        self.rate += share * (goal - rate)
        change = (self.rate - rate) / dt if dt else 0.0
        return (point, rate * slope, rate**2 * curvature + change * slope), helpful
