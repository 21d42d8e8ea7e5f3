"""Every ergonomic method, run over one trial."""

from typing import Any

from hpf_core.arrays import Array
from hpf_ergonomics.joint_loads import JointLoads
from hpf_ergonomics.lifts import Lifts
from hpf_ergonomics.method import Frames, Method
from hpf_ergonomics.parameters import ErgonomicsParameters

# A new method is a file beside this one, and a line here.
METHODS: list[type[Method]] = [
    JointLoads,
    Lifts,
]


class Assessment:
    """Takes a trial block by block. `recording_time` [s] holds every frame's, at `rate` [Hz]."""

    def __init__(
        self, recording_time: Array, rate: float, parameters: ErgonomicsParameters
    ) -> None:
        self._methods = [method(recording_time, rate, parameters) for method in METHODS]

    def add(self, frames: Frames) -> None:
        for method in self._methods:
            method.add(frames)

    def summary(self) -> dict[str, Any]:
        """The `ergonomics` section of summary.json."""
        section: dict[str, Any] = {}
        for method in self._methods:
            section |= method.summary()
        return section
