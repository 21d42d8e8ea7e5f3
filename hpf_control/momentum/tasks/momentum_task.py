"""The momentum about the centre of mass changes at a wanted rate."""

from dataclasses import dataclass

from hpf_control.momentum.tasks.task import acceleration_error
from hpf_control.momentum.unknowns import Affine, Unknowns
from hpf_core.arrays import Array


@dataclass(eq=False, slots=True)
class MomentumTask:
    """A dv/dt + (dA/dt) v = rate, per kilogram, in world axes, and linear before angular."""

    matrix: Array  # A, from `Robot.momentum`
    drift: Array  # (dA/dt) v
    rate: Array  # [m/s^2], [m^2/s^2]
    weights: Array | float

    def error(self, unknowns: Unknowns) -> Affine:
        return acceleration_error(unknowns, self.matrix, self.rate - self.drift, self.weights)
