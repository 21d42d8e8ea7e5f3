"""Give a stream's samples their accelerations, once some later samples have come."""

import collections
import functools
from collections.abc import Iterable, Iterator

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_wearables.samples import MotionSample
from hpf_wearables.signals.derivatives import CausalDerivatives
from hpf_wearables.signals.filters import FilterParameters
from hpf_wearables.signals.fixed_lag import Target, fixed_lag_weights
from hpf_wearables.signals.sample_window import SampleWindow

_MEMORY = 2.02  # cycles of the lower cutoff
_STAMP_ERROR = 1e-4  # [s]
_FEWEST_SAMPLES = 3  # that have an acceleration


def causal_samples(
    measured: Iterable[MotionSample], parameters: FilterParameters
) -> Iterator[MotionSample]:
    """Every sample of a stream, with the derivatives that a live run gives it."""
    derivatives = LookAheadDerivatives(parameters)
    for sample in measured:
        _, finished = derivatives.step(sample)
        yield from finished
    yield from derivatives.flush()


class LookAheadDerivatives:
    """Velocities at once, and accelerations `look_ahead` later."""

    def __init__(self, parameters: FilterParameters) -> None:
        self._parameters = parameters
        self._causal = CausalDerivatives(parameters)
        self._before = _MEMORY / min(parameters.cutoff, parameters.sensor_cutoff)
        self._after = parameters.look_ahead + _STAMP_ERROR
        self._waiting: collections.deque[MotionSample] = collections.deque()
        self._window: SampleWindow | None = None
        self._turned: Array
        self._last: MotionSample

    def step(self, measured: MotionSample) -> tuple[MotionSample, list[MotionSample]]:
        now = self._causal.step(measured)
        if not self._parameters.look_ahead:
            return now, [now]
        if self._window is None:
            self._turned = np.zeros_like(measured.positions)
        else:
            self._turned = self._turned + rotations.difference(
                measured.orientations, self._last.orientations
            )
        self._last = measured
        p = self._parameters
        pose = Target(2, p.cutoff)
        parts = [
            (measured.positions, pose)
            if measured.linear_accelerations is None
            else (measured.linear_accelerations, Target(0, p.sensor_cutoff)),
            (self._turned, pose)
            if measured.angular_velocities is None
            else (measured.angular_velocities, Target(1, p.sensor_cutoff)),
        ]
        if measured.sensor_accelerations is not None:
            parts.append((measured.sensor_accelerations, Target(0, p.sensor_cutoff)))
        self._targets = tuple(t for _, t in parts)
        row = np.concatenate([v for v, _ in parts]).ravel()
        self._window = self._window or SampleWindow(len(row))
        self._window.append(measured.time, row, measured.time - self._before - 1)
        self._waiting.append(now)
        finished = []
        while (
            self._waiting and self._waiting[0].time + p.look_ahead - _STAMP_ERROR <= measured.time
        ):
            finished.append(self._finish(self._waiting.popleft()))
        return now, finished

    def flush(self) -> list[MotionSample]:
        finished = [self._finish(sample) for sample in self._waiting]
        self._waiting.clear()
        return finished

    def _finish(self, sample: MotionSample) -> MotionSample:
        assert self._window is not None
        rows, slots, period = self._window.around(sample.time, self._before, self._after)
        if len(rows) < _FEWEST_SAMPLES:
            return sample
        weights = _weights(slots, round(1 / period), self._targets)
        signals = rows.reshape(len(rows), len(self._targets), -1)
        found = [
            (weights[i] @ signals[:, i]).reshape(-1, 3) / period**target.order
            for i, target in enumerate(self._targets)
        ]
        return MotionSample(
            sample.time,
            sample.positions,
            sample.orientations,
            sample.linear_velocities,
            sample.angular_velocities,
            *found,
        )


@functools.lru_cache(maxsize=1024)
def _weights(slots: range | tuple[int, ...], rate: float, targets: tuple[Target, ...]) -> Array:
    return np.array([fixed_lag_weights(np.array(slots), rate, target) for target in targets])
