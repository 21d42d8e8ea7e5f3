"""Carry a person's motion across a dropout without a jump."""

import math

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.easing import eased
from hpf_wearables.signals.gaps import is_gap
from hpf_wearables.signals.leaps import is_leap

_BLEND_TIME, _RESUMING_STEP = 1.0, 0.02  # [s]


class Resumer:
    """After a gap or a leap, the body eases from where it was to where it is, on the same spot."""

    def __init__(self, max_gap: float) -> None:
        self._max_gap, self._time, self._dt = max_gap, math.nan, math.inf
        self._last: Array = np.zeros((0, 7))
        self._held: Array = self._last
        self._shift, self._blended = np.zeros(7), _BLEND_TIME
        self._pelvis: list[float] = []

    def interrupt(self) -> None:
        self._time -= math.inf

    def step(self, time: float, poses: Array) -> tuple[float, Array]:
        """The time step [s] to take, infinite at first, and the poses to follow."""
        dt, self._time = time - self._time, time
        before, self._pelvis = self._pelvis, poses[0].tolist()
        if math.isnan(dt):
            dt = math.inf
        elif dt <= 0 or is_gap(self._max_gap, dt, self._dt) or is_leap(dt, before, self._pelvis):
            dt, self._held, self._blended = min(self._dt, _RESUMING_STEP), self._last, 0.0
            self._shift[:2] = self._held[0, :2] - poses[0, :2]
        else:
            self._dt = dt
        poses = poses + self._shift
        if self._blended < _BLEND_TIME:
            self._blended += dt
            poses = _between(self._held, poses, eased(min(self._blended / _BLEND_TIME, 1.0)))
        self._last = poses
        return dt, poses


def _between(start: Array, end: Array, share: float) -> Array:
    """The body turns as a whole, and its segments against the pelvis."""
    bodies = []
    for poses in (start, end):
        pelvis_q_W = rotations.inverse(poses[0, 3:])
        positions = rotations.rotate(pelvis_q_W, poses[:, :3] - poses[0, :3])
        bodies.append((positions, rotations.compose(pelvis_q_W, poses[:, 3:])))

    def turned(first: Array, second: Array) -> Array:
        return rotations.compose(rotations.exp(share * rotations.difference(second, first)), first)

    W_q_pelvis, origin = (
        turned(start[0, 3:], end[0, 3:]),
        start[0, :3] + share * (end - start)[0, :3],
    )
    positions = bodies[0][0] + share * (bodies[1][0] - bodies[0][0])
    orientations = rotations.compose(W_q_pelvis, turned(bodies[0][1], bodies[1][1]))
    return np.hstack([origin + rotations.rotate(W_q_pelvis, positions), orientations])
