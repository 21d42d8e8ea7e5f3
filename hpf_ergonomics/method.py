"""What an ergonomic method is given, and what it gives back."""

import abc
from dataclasses import dataclass
from typing import Any

from hpf_core.arrays import Array
from hpf_ergonomics.parameters import ErgonomicsParameters


@dataclass(frozen=True, eq=False, kw_only=True)
class Frames:
    """A block of consecutive frames. What is unknown in a frame is NaN."""

    time: Array  # (n,) [s]
    efforts: Array  # (n, 22) [N m]: the size of the torque at each of JOINTS
    hand_loads: Array  # (n,) [kg]: what both hands bear together


class Method(abc.ABC):
    """Is given a whole trial, block by block and in order, and then sums it up."""

    def __init__(
        self, recording_time: Array, rate: float, parameters: ErgonomicsParameters
    ) -> None:
        self._recording_time = recording_time  # [s], of every frame of the trial
        self._rate = rate  # [Hz]
        self._parameters = parameters

    @abc.abstractmethod
    def add(self, frames: Frames) -> None:
        """Take the next block."""

    @abc.abstractmethod
    def summary(self) -> dict[str, Any]:
        """This method's entries in the `ergonomics` section of summary.json."""
