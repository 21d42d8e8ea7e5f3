"""Trajectory advancement (thesis ch. 9): a helpful push makes the reference run ahead."""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.trajectories import Path, Point, low_pass_share
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_POSITION = slice(0, 3)  # of a point on the path
_NO_POWER = 1e-9  # [W]: where the path stops, no force is along it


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
        self._path = path
        self._parameters = parameters or AdvancementParameters()
        self.psi = 0.0  # [s] along the path
        self.rate = 1.0  # dpsi/dt

    def step(self, dt: float, velocity: Array, force: Array) -> tuple[Point, Array]:
        """The reference with its time derivatives, and the helpful part [N] of `force`."""
        rate = self.rate
        self.psi += rate * dt
        point, slope, curvature = self._path(self.psi)
        wanted_rate, helpful = self._answer_to_push(slope[_POSITION], velocity, force)
        # The new rate takes effect in the next step, which breaks the algebraic loop.
        self.rate += low_pass_share(dt, self._parameters.smoothing) * (wanted_rate - rate)
        rate_change = (self.rate - rate) / dt if dt else 0.0
        reference = point, rate * slope, rate**2 * curvature + rate_change * slope
        return reference, helpful

    def _answer_to_push(self, tangent: Array, velocity: Array, force: Array) -> tuple[float, Array]:
        """The rate that keeps up with the robot, and the part of the force along the path."""
        parameters = self._parameters
        speed_squared = float(tangent @ tangent)
        power = force @ tangent
        if not power > max(parameters.least_force * math.sqrt(speed_squared), _NO_POWER):
            return 1.0, np.zeros(3)
        surplus = velocity - self.rate * tangent
        ahead = float(surplus @ tangent) / (speed_squared + parameters.least_speed**2)
        rate = min(max(self.rate + ahead, 1.0), parameters.most_rate)
        return rate, power / speed_squared * tangent
