"""The channels of a trial's force files, each sensor once."""

import collections
from collections.abc import Sequence
from os import PathLike

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.forces import clocks
from hpf_model.anatomy import FEET
from hpf_wearables import WrenchSeries
from hpf_wearables.files.forces import read_force_file
from hpf_wearables.files.forces.channel import ForceChannel


def read_channels(paths: Sequence[str | PathLike[str]], duration: float) -> list[ForceChannel]:
    """With their time in seconds. `duration` [s] is the motion's."""
    channels = [
        clocks.in_seconds(channel, duration) for path in paths for channel in read_force_file(path)
    ]
    shoes = [channel for foot in FEET for channel in _shoe(channels, foot)]
    return _plates(channels) + shoes


def as_series(channel: ForceChannel) -> WrenchSeries:
    return WrenchSeries(channel.link or channel.name, channel.time, channel.values)


def known_rows(link: str, time: Array, wrenches: Array) -> WrenchSeries:
    """The series of those rows that have no NaN."""
    known = np.isfinite(wrenches).all(axis=1)
    if not known.any():
        raise InputError(f"the sensors of {link} have no time in common with the motion")
    return WrenchSeries(link, time[known], wrenches[known])


def _plates(channels: Sequence[ForceChannel]) -> list[ForceChannel]:
    plates = [channel for channel in channels if channel.in_lab]
    for (file, _), count in collections.Counter((p.file, p.name) for p in plates).items():
        if count > 1:
            raise InputError("it is given twice", file=file)
    return plates


def _shoe(channels: Sequence[ForceChannel], foot: str) -> list[ForceChannel]:
    """A shoe is its total, or its front and rear, which are the better calibrated."""
    own = [channel for channel in channels if channel.link == foot and not channel.in_lab]
    if len({channel.part for channel in own}) < len(own):
        raise InputError(f"an earlier --forces file has {foot} too", file=own[-1].file)
    totals = [channel for channel in own if channel.part == "total"]
    halves = [channel for channel in own if channel.part != "total"]
    if len(halves) == 2:
        return halves
    if halves and not totals:
        cause = f"this is only the {halves[0].part} of {foot}"
        raise InputError(cause, file=halves[0].file, remedy="Give both.")
    return totals
