"""The plan of the pressure point, and of the divergent component of motion (DCM) that it implies.

The centre of mass c is a pendulum of rate w = sqrt(g / height) over the pressure point r. Its DCM
xi = c + (dc/dt) / w obeys dxi/dt = w (xi - r). All are horizontal, in the world [m].
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array


class Knot(NamedTuple):
    time: float  # [s] into the plan
    pressure: Array


class Pendulum:
    """r is linear between knots, and xi comes to rest over the last one."""

    def __init__(self, pressure: Array, dcm: Array, rate: float) -> None:
        self.time = 0.0  # [s] into the plan
        self._rate = rate
        self._knots = [Knot(0.0, pressure)]
        self._offset = dcm - pressure  # of xi from the plan's own

    @property
    def finished(self) -> bool:
        return self.time > self._knots[-1].time

    def advance(self, dt: float) -> None:
        self.time += dt
        self._offset = self._offset * math.exp(-self._rate * dt)

    def replan(self, knots: Sequence[Knot]) -> None:
        """Go on from the present r through `knots`, timed from now, with no jump in xi."""
        before, _ = self.reference()
        self._knots = [Knot(0.0, self._pressure()), *knots]
        self.time = 0.0
        after, _ = self.reference()
        self._offset = self._offset + before - after

    def reference(self) -> tuple[Array, Array]:
        """xi and r now. xi is integrated back from the last knot, exactly, a stretch at a time:

        xi_0 = r_0 + lead + exp(-w T) (xi_1 - r_1 - lead), with lead = (r_1 - r_0) / (w T).

        A new plan moves xi a little. That offset dies away at the rate w, and moves r by twice it.
        """
        now = Knot(self.time, self._pressure())
        *earlier, end = self._knots
        ahead = [knot for knot in earlier if knot.time > now.time]
        dcm = end.pressure
        for start in reversed([now, *ahead]):
            if end.time > start.time:
                span = self._rate * (end.time - start.time)
                lead = (end.pressure - start.pressure) / span
                dcm = start.pressure + lead + math.exp(-span) * (dcm - end.pressure - lead)
            end = start
        return dcm + self._offset, now.pressure + 2 * self._offset

    def _pressure(self) -> Array:
        times, points = zip(*self._knots, strict=True)
        return np.array([np.interp(self.time, times, axis) for axis in zip(*points, strict=True)])
