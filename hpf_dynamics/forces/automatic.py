"""Find whichever of the time offset and the lab transform the user left to `auto`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from hpf_core.arrays import Array
from hpf_dynamics.forces import clocks, plates
from hpf_dynamics.forces.fine_offset import sharpened
from hpf_dynamics.forces.lab_search import LabSearch
from hpf_dynamics.forces.offset import find_offset
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import LabPose, Offset, TrialForces
from hpf_wearables.files.forces.channel import ForceChannel

Channels = Sequence[ForceChannel]
PutOnFeet = Callable[[Channels, Array], TrialForces]  # channels on our clock, and suit_X_lab

_PASSES = 2  # of sharpening: a track's rows are too far apart for one to be exact


@dataclass(frozen=True, eq=False)
class Placement:
    """Where forces belong, in time and in space."""

    channels: Channels  # on the motion's clock
    suit_X_lab: Array
    offset: Offset | None = None
    lab: LabPose | None = None


def find_placement(channels: Channels, put_on_feet: PutOnFeet, target: Target) -> Placement:
    lab = _Lab(channels, target)
    given = target.options.time_offset
    if given != "auto":
        return lab.place(clocks.shifted(channels, given or 0.0))

    def place(offset: Offset) -> Placement:
        on_our_clock = clocks.shifted(channels, offset.seconds, offset.drift_s / target.duration)
        return replace(lab.place(on_our_clock), offset=offset)

    offset = find_offset(channels, lab.roughly, target)
    for _ in range(_PASSES):
        placement = place(offset)
        offset = sharpened(offset, put_on_feet(placement.channels, placement.suit_X_lab), target)
    return place(offset)


class _Lab:
    """As it is given, or searched for anew on each clock. Shoes have none."""

    def __init__(self, channels: Channels, target: Target) -> None:
        transform = target.options.lab_transform
        is_sought = transform == "auto" and all(channel.in_lab for channel in channels)
        self._target = target
        self._given = plates.lab_to_suit(channels, () if transform == "auto" else transform)
        self._search = LabSearch(self._given, target) if is_sought else None

    def roughly(self, channels: Channels) -> tuple[Array, float]:
        if not self._search:
            return self._given, 0.0
        transform, misfit = self._search.roughly(channels)
        return self._moved(transform), misfit

    def place(self, channels: Channels) -> Placement:
        for channel in channels:
            clocks.require_overlap(channel, self._target.duration)
        if not self._search:
            return Placement(channels, self._given)
        found = self._search.find(channels)
        return Placement(channels, self._moved(found.transform), lab=found)

    def _moved(self, transform: tuple[float, ...]) -> Array:
        return plates.upright_to_suit(transform) @ self._given
