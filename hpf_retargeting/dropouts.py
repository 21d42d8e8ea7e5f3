"""Carry a person's motion across a dropout without a jump."""

import math

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.easing import eased
from hpf_retargeting.poses import HORIZONTAL, ORIENTATION, PELVIS, POSE_SIZE, POSITION
from hpf_wearables.signals.gaps import is_gap
from hpf_wearables.signals.leaps import is_leap

_BLEND_TIME = 1.0  # [s]
_RESUMING_STEP = 0.02  # [s] that a dropout counts for, at most


class Resumer:
    """After a gap or a leap, the body eases from where it was to where it is, on the same spot."""

    def __init__(self, max_gap: float) -> None:
        self._max_gap = max_gap
        self._interrupted = False
        self._time: float | None = None  # of the last sample
        self._period = math.inf  # [s] between the last two samples that followed each other
        self._pelvis: list[float] = []  # its last pose, as measured
        self._last: Array = np.zeros((0, POSE_SIZE))  # the poses last handed out
        self._held: Array | None = None  # the poses to ease away from, while easing
        self._blended = 0.0  # [s] of easing so far
        self._shift = np.zeros(POSE_SIZE)

    def interrupt(self) -> None:
        """The next sample does not continue the last."""
        self._interrupted = True

    def step(self, time: float, poses: Array) -> tuple[float, Array]:
        """The time step [s] to take, infinite at first, and the poses to follow."""
        pelvis = poses[PELVIS].tolist()
        if self._time is None:
            dt = math.inf
        elif self._continues(time - self._time, pelvis):
            dt = self._period = time - self._time
        else:
            dt = min(self._period, _RESUMING_STEP)
            self._start_easing(poses)
        self._time = time
        self._pelvis = pelvis
        self._interrupted = False
        self._last = self._eased(poses + self._shift, dt)
        return dt, self._last

    def _continues(self, dt: float, pelvis: list[float]) -> bool:
        if self._interrupted or dt <= 0:
            return False
        return not (is_gap(self._max_gap, dt, self._period) or is_leap(dt, self._pelvis, pelvis))

    def _start_easing(self, poses: Array) -> None:
        self._held = self._last
        self._blended = 0.0
        self._shift[HORIZONTAL] = self._last[PELVIS, HORIZONTAL] - poses[PELVIS, HORIZONTAL]

    def _eased(self, poses: Array, dt: float) -> Array:
        if self._held is None:
            return poses
        self._blended += dt
        poses = _between(self._held, poses, eased(min(self._blended / _BLEND_TIME, 1.0)))
        if self._blended >= _BLEND_TIME:
            self._held = None
        return poses


def _between(start: Array, end: Array, share: float) -> Array:
    """The body turns as a whole, and its segments against the pelvis."""
    pelvis = _interpolated(start[PELVIS], end[PELVIS], share)
    segments = _interpolated(_in_pelvis(start), _in_pelvis(end), share)
    positions = pelvis[POSITION] + rotations.rotate(pelvis[ORIENTATION], segments[:, POSITION])
    orientations = rotations.compose(pelvis[ORIENTATION], segments[:, ORIENTATION])
    return np.hstack([positions, orientations])


def _in_pelvis(poses: Array) -> Array:
    pelvis_q_W = rotations.inverse(poses[PELVIS, ORIENTATION])
    positions = rotations.rotate(pelvis_q_W, poses[:, POSITION] - poses[PELVIS, POSITION])
    return np.hstack([positions, rotations.compose(pelvis_q_W, poses[:, ORIENTATION])])


def _interpolated(start: Array, end: Array, share: float) -> Array:
    """Along the straight line, and the shortest turn."""
    positions = start[..., POSITION] + share * (end[..., POSITION] - start[..., POSITION])
    turns = share * rotations.difference(end[..., ORIENTATION], start[..., ORIENTATION])
    return np.hstack([positions, rotations.compose(rotations.exp(turns), start[..., ORIENTATION])])
