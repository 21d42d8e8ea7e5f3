"""What wearables measure, one instant at a time or in blocks."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from hpf_core.arrays import Array

# The optional (frames, 3) arrays of a motion.
DERIVATIVES = (
    "linear_velocities",
    "angular_velocities",
    "linear_accelerations",
    "angular_accelerations",
)


@dataclass(frozen=True, eq=False, slots=True)
class MotionSample:
    """Frames in the world at one instant: a row each, for a suit the 23 `SEGMENTS`.

    Everything is in world axes and SI units. Velocities and accelerations are those of each
    frame's origin, and accelerations leave gravity out. What was not measured is None.
    """

    time: float
    positions: Array
    orientations: Array  # W_q_frame, xyzw
    linear_velocities: Array | None = None
    angular_velocities: Array | None = None
    linear_accelerations: Array | None = None
    angular_accelerations: Array | None = None
    sensor_accelerations: Array | None = None  # at each accelerometer; NaN where there is none

    @property
    def has_accelerations(self) -> bool:
        return self.linear_accelerations is not None and self.angular_accelerations is not None


@dataclass(frozen=True, eq=False)
class Motion:
    """Consecutive `MotionSample`s: the same fields, each with a leading axis of time."""

    time: Array
    positions: Array
    orientations: Array
    linear_velocities: Array | None = None
    angular_velocities: Array | None = None
    linear_accelerations: Array | None = None
    angular_accelerations: Array | None = None
    sensor_accelerations: Array | None = None

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, frames: slice) -> "Motion":
        return Motion(**{name: values[frames] for name, values in self.arrays().items()})

    def __iter__(self) -> Iterator[MotionSample]:
        arrays = (getattr(self, field.name) for field in dataclasses.fields(self)[1:])
        columns = [[None] * len(self) if values is None else values for values in arrays]
        return map(MotionSample, self.time.tolist(), *columns)

    def arrays(self) -> dict[str, Array]:
        """The fields that are present, by name."""
        return {name: values for name, values in vars(self).items() if values is not None}


def stacked(samples: Iterable[MotionSample]) -> Iterator[Motion]:
    """A `Motion` for each run of samples that have the same fields."""
    rows = ([getattr(sample, name) for name in Motion.__dataclass_fields__] for sample in samples)
    for _, run in itertools.groupby(rows, lambda row: [value is None for value in row]):
        columns: Any = [None if c[0] is None else np.array(c) for c in zip(*run, strict=True)]
        yield Motion(*columns)
