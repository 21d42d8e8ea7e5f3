"""The motion that forces are aligned to."""

import functools
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.forces.footfalls import Footfalls, footfalls
from hpf_dynamics.forces.types import ForceOptions
from hpf_wearables import Recording, WrenchSeries

LOADED = 30.0  # [N] from which a plate or a shoe bears a foot
HEAVILY_LOADED = 150.0  # [N] from which it bears a fair part of a person


@dataclass(frozen=True, eq=False)
class Target:
    recording: Recording
    options: ForceOptions

    @property
    def duration(self) -> float:
        return float(self.recording.time[-1])

    @functools.cached_property
    def feet(self) -> Footfalls:
        """Found on first use: it takes a whole estimate, which shoes on our clock do not need."""
        return footfalls(self.recording)

    def at_frames(self, series: WrenchSeries) -> Array:
        return series.resample(self.recording.time, self.recording.rate, self.options.filter)

    def weight(self, total_force: Array) -> float:
        """The person's [N]: roughly, from the size of the total force, if no mass is given."""
        if self.options.mass:
            return self.options.mass * GRAVITY
        loaded = total_force[total_force > HEAVILY_LOADED]
        return float(np.median(loaded)) if len(loaded) else 1.0
