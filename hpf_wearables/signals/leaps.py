"""Notice a pelvis that leaps as no body can, as when MVN's origin or heading is reset.

Differenced, such a leap would give torques of thousands of newton metres.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hpf_core.arrays import Array

_SLACK, _FASTEST = 0.05, 15.0  # [m], [m/s]
_TURN_SLACK, _FASTEST_TURN = 0.2, 25.0  # [rad], [rad/s]


def is_leap(dt: float, before: Sequence[float], after: Sequence[float]) -> bool:
    """Between two poses, each a position [m] and a unit quaternion, `dt` [s] apart."""
    cosine = abs(sum(a * b for a, b in zip(before[3:], after[3:], strict=True)))
    return bool(_too_far(dt, math.dist(before[:3], after[:3]), 2 * math.acos(min(cosine, 1.0))))


class LeapWatch:
    """The same for a recording, whose times are known only at its end."""

    def __init__(self) -> None:
        self._last: Array = np.zeros((0, 7))
        self._steps: list[Array] = []

    def add(self, poses: Array) -> None:
        poses, self._last = np.vstack([self._last, poses]), poses[-1:]
        distances = np.linalg.norm(np.diff(poses[:, :3], axis=0), axis=1)
        cosines = np.abs(np.sum(poses[1:, 3:] * poses[:-1, 3:], axis=1))
        self._steps.append(np.array([distances, 2 * np.arccos(cosines.clip(max=1))], np.float32))

    def frames(self, time: Array) -> list[int]:
        """Those that follow a leap."""
        leaps = _too_far(np.diff(time), *np.hstack(self._steps))
        return list(map(int, np.flatnonzero(leaps) + 1))


def _too_far(dt: Any, distance: Any, turn: Any) -> Any:
    return (distance > _SLACK + _FASTEST * dt) | (turn > _TURN_SLACK + _FASTEST_TURN * dt)
