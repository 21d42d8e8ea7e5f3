"""No motor is asked for more than it has."""

import numpy as np

from hpf_control.momentum.constraints.constraint import Inequality
from hpf_control.momentum.unknowns import Unknowns
from hpf_core.arrays import Array


class TorqueLimits:
    """-limit <= tau <= limit [N m], for each joint whose limit is finite."""

    def __init__(self, limits: Array) -> None:
        self._joints = np.flatnonzero(np.isfinite(limits))
        self._limits = limits[self._joints]

    def inequality(self, unknowns: Unknowns) -> Inequality:
        matrix = unknowns.torques.matrix[self._joints]
        offset = unknowns.torques.offset[self._joints]
        return Inequality(matrix, -self._limits - offset, self._limits - offset)
