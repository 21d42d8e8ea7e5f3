"""What wearables measure, one instant at a time or in blocks."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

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
        arrays = (getattr(self, name) for name in _FIELDS if name != "time")
        columns = [[None] * len(self) if values is None else values for values in arrays]
        return map(MotionSample, self.time.tolist(), *columns)

    def arrays(self) -> dict[str, Array]:
        """The fields that are present, by name."""
        return {name: values for name, values in vars(self).items() if values is not None}


_FIELDS = tuple(field.name for field in dataclasses.fields(Motion))


def stacked(samples: Iterable[MotionSample]) -> Iterator[Motion]:
    """A `Motion` for each run of samples that have the same fields."""
    for names, group in itertools.groupby(samples, _present_fields):
        run = list(group)
        yield Motion(**{name: np.array([getattr(one, name) for one in run]) for name in names})


def _present_fields(sample: MotionSample) -> list[str]:
    return [name for name in _FIELDS if getattr(sample, name) is not None]
