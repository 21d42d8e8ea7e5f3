"""What every task gives the solver."""

from typing import Protocol

import numpy as np

from hpf_control.momentum.unknowns import Affine, Unknowns
from hpf_core.arrays import Array


class Task(Protocol):
    def error(self, unknowns: Unknowns) -> Affine:
        """The weighted error, whose square the task adds to the cost."""


def acceleration_error(
    unknowns: Unknowns, jacobian: Array, target: Array, weights: Array | float
) -> Affine:
    """W (J dv/dt - target), with one weight for all rows or one for each."""
    weighted = np.asarray(weights)[..., None] * jacobian
    matrix, offset = unknowns.acceleration
    return Affine(weighted @ matrix, weighted @ offset - weights * target)
