"""How a stream's poses change from sample to sample, and where it breaks."""

from typing import NamedTuple

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_wearables.samples import MotionSample
from hpf_wearables.signals.gaps import is_gap
from hpf_wearables.signals.leaps import is_leap

# a b^-1 is bilinear in two quaternions. For one sample, this table is far quicker than `compose`.
_UNITS = np.eye(4)
_QUOTIENT = rotations.compose(_UNITS[:, None], rotations.inverse(_UNITS)).reshape(-1, 4)


class PoseStep(NamedTuple):
    last: MotionSample
    dt: float  # [s]
    previous_dt: float | None  # None in a run's first step
    change: Array  # (2, frames, 3): the shifts [m] and the turns [rad], in world axes


class PoseSteps:
    def __init__(self, max_gap: float) -> None:
        self._max_gap = max_gap
        self._last: MotionSample | None = None
        self._dt: float | None = None

    def reset(self) -> None:
        self._last = None

    def to(self, sample: MotionSample) -> PoseStep | None:
        """None where a run starts: at first, and after a gap or a leap. Time must increase."""
        last = self._last
        if last is not None and sample.time <= last.time:
            raise InputError(f"time runs backwards, from {last.time} s to {sample.time} s")
        self._last = sample
        if last is None or self._is_break(last, sample):
            self._dt = None
            return None
        previous_dt = self._dt
        self._dt = sample.time - last.time
        products = sample.orientations[:, :, None] * last.orientations[:, None, :]
        turns = rotations.log(products.reshape(-1, len(_QUOTIENT)) @ _QUOTIENT)
        change = np.array([sample.positions - last.positions, turns])
        return PoseStep(last, self._dt, previous_dt, change)

    def _is_break(self, last: MotionSample, sample: MotionSample) -> bool:
        dt = sample.time - last.time
        if is_gap(self._max_gap, dt, self._dt):
            return True
        return is_leap(dt, _pelvis_pose(last), _pelvis_pose(sample))


def _pelvis_pose(sample: MotionSample) -> list[float]:
    return sample.positions[0].tolist() + sample.orientations[0].tolist()
