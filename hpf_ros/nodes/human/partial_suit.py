"""What the live suit leaves untracked."""

import math

from hpf_core.arrays import Array
from hpf_dynamics.checks.untracked import SuitWatch, joined
from hpf_dynamics.partial.unknown import unknown_segments
from hpf_ros.messages import payloads


class PartialSuit:
    """Joins what a recording declares to what the samples show."""

    def __init__(self) -> None:
        self._declared: frozenset[str] = frozenset()
        self._watched: frozenset[str] = frozenset()
        self._watch = SuitWatch()
        self._watch_after = -math.inf  # [s]
        self._time = -math.inf  # [s] of the last sample

    @property
    def untracked(self) -> frozenset[str]:
        return joined(self._declared, self._watched)

    def on_declaration(self, data: bytes) -> None:
        declared = frozenset(payloads.decode_text(data).split())
        unknown_segments(declared)  # raises for a name that is no segment
        self._declared = declared

    def recalibrated(self, seconds: float) -> None:
        """A calibration turns even a frozen joint, so the watch starts again after `seconds`."""
        self._watch = SuitWatch()
        self._watch_after = seconds

    def add(self, seconds: float, orientations: Array) -> None:
        if seconds <= self._time:  # a replay has begun again
            self._watch_after = -math.inf
        self._time = seconds
        if seconds > self._watch_after:
            self._watch.add(orientations)
        if self._watch.untracked or self._watch.settled:  # or else the last verdict stands
            self._watched = self._watch.untracked
