"""Judge the feet's sensors live, over the last few seconds."""

import dataclasses
import math
from collections.abc import Mapping

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.estimator import DynamicsEstimator
from hpf_dynamics.forces.footfalls import FOOT_ROWS
from hpf_dynamics.sensors.faults import Fault, Loads, find_faults
from hpf_dynamics.sensors.plateaus import Plateau, find_plateaus
from hpf_dynamics.types import DynamicsSample
from hpf_model import Model
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import WRENCH_PARTS

_MEMORY = 4.0  # [s]
_READING_STEP = 0.0035  # [s] at least, between the readings that are kept
_FRAME_STEP = 0.03  # [s] the same, between the samples whose forces are predicted
_JUDGING_STEP = 0.12  # [s]
_FEWEST_ROWS = 3


class _Recent:
    """The rows of the last `_MEMORY` seconds, at least `step` [s] apart."""

    def __init__(self, columns: int, step: float) -> None:
        self._step = step
        self._table = np.empty((2 * math.ceil(_MEMORY / step), 1 + columns))
        self._count = 0
        self._last = -math.inf

    def is_due(self, time: float) -> bool:
        return not 0 <= time - self._last < self._step

    def add(self, time: float, row: Array) -> None:
        if time < self._last:  # a replay has begun again
            self._count = 0
        if self._count == len(self._table):
            self._count //= 2
            self._table[: self._count] = self._table[self._count :]
        self._table[self._count, 0] = self._last = time
        self._table[self._count, 1:] = row
        self._count += 1

    def rows(self) -> tuple[Array, Array]:
        """Their times [s], and themselves."""
        table = self._table[: self._count]
        table = table[np.searchsorted(table[:, 0], self._last - _MEMORY) :]
        return table[:, 0], table[:, 1:]


class SensorWatch:
    """A fault lasts for as long as the readings show it. A ceiling is remembered."""

    def __init__(self, model: Model) -> None:
        self._predictor = DynamicsEstimator(model)
        self._weight = model.mass * GRAVITY
        self._readings = {foot: _Recent(len(WRENCH_PARTS), _READING_STEP) for foot in FEET}
        self._frames = _Recent(2 * len(FEET), _FRAME_STEP)
        self._judged = -math.inf  # [s]
        self._faults: dict[tuple[int, str, int, bool], Fault] = {}
        self._plateaus: list[list[Plateau]] = [[] for _ in FEET]

    def add_reading(self, link: str, time: float, wrench: Array) -> None:
        if link in self._readings and self._readings[link].is_due(time):
            self._readings[link].add(time, wrench)

    def add_sample(self, sample: DynamicsSample) -> None:
        """It has both feet's wrenches. Now and then this takes a millisecond."""
        time = sample.state.time
        if self._frames.is_due(time):
            self._add_frame(sample)
        if not 0 <= time - self._judged < _JUDGING_STEP:
            self._judged = time
            self._judge()

    def faults_in(self, wrenches: Mapping[str, Array]) -> list[Fault]:
        """Those that are known, and show in the feet's next wrenches."""
        showing = []
        for key, fault in list(self._faults.items()):
            if fault.shows_in(wrenches[FEET[fault.side]]):
                showing.append(fault)
            elif fault.kind != "clipped":
                del self._faults[key]
        return showing

    def _add_frame(self, sample: DynamicsSample) -> None:
        time = sample.state.time
        times, _ = self._frames.rows()
        if len(times) and time <= times[-1]:
            self._predictor.reset()
        alone = DynamicsSample(sample.state, sample.motion, {}, untracked=sample.untracked)
        expected = self._predictor.step(alone).wrenches[FOOT_ROWS, 2] / self._weight
        measured = [math.hypot(*sample.wrenches[foot][:3]) for foot in FEET]
        self._frames.add(time, np.append(measured, expected))

    def _judge(self) -> None:
        time, rows = self._frames.rows()
        if len(time) < _FEWEST_ROWS:
            return
        self._plateaus = [self._plateaus_of(side) for side in range(len(FEET))]
        loads = Loads(time, rows[:, : len(FEET)], rows[:, len(FEET) :])
        for fault in find_faults(loads, self._plateaus, self._weight):
            if fault.kind != "dead" or fault.frames[-1]:  # a later swing reads the same
                self._faults[fault.side, fault.kind, fault.part, fault.level < 0] = fault

    def _plateaus_of(self, side: int) -> list[Plateau]:
        """One that fills the memory keeps the resolution that the sensor had before it."""
        before = {plateau.level: plateau.resolution for plateau in self._plateaus[side]}
        return [
            dataclasses.replace(one, resolution=before.get(one.level, one.resolution))
            for one in find_plateaus(*self._readings[FEET[side]].rows())
        ]
