"""What every constraint gives the solver."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

import numpy as np

from hpf_control.momentum.unknowns import Layout, Unknowns
from hpf_core.arrays import Array


class Inequality(NamedTuple):
    """lower <= matrix x <= upper. A bound may be infinite."""

    matrix: Array
    lower: Array
    upper: Array


class Constraint(Protocol):
    def inequality(self, unknowns: Unknowns) -> Inequality: ...


def magnitudes_within(layout: Layout, pairs: Iterable[tuple[Array, Array]]) -> Inequality:
    """|value x| <= bound x, for each pair of rows (value, bound)."""
    rows = [bound + sign * value for value, bound in pairs for sign in (-1, 1)]
    matrix = np.reshape(rows, (len(rows), layout.size))
    return Inequality(matrix, np.zeros(len(rows)), np.full(len(rows), np.inf))
