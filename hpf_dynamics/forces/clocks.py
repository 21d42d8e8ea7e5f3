"""Put a force file's time into seconds, and onto the motion's clock where the stamps allow."""

import dataclasses
from collections.abc import Sequence
from typing import Literal

import numpy as np

from hpf_core.errors import InputError
from hpf_wearables import Recording
from hpf_wearables.files.forces.channel import ForceChannel

_EARLIEST_UNIX = 1e8  # [s]: anything later than 1973
_UNIX_TODAY = (1e9, 1e10)  # [s]: from 2001 on
_MILLISECOND = 1e-3
_UNIX_UNITS = (1e-9, 1e-6, _MILLISECOND)
_SLOWEST_STEP = 0.25  # [s]
_FASTEST_RATE = 20_000.0  # [Hz]
_SAME_LENGTH_SECONDS = 0.1
_SAME_LENGTH_SHARE = 0.02


def in_seconds(channel: ForceChannel, duration: float) -> ForceChannel:
    """`duration` [s] is the motion's, and decides between milliseconds and a row counter."""
    step = float(np.median(np.diff(channel.time)))
    unit = channel.time_unit or _guess_unit(channel, step, duration)
    if step * unit < 1 / _FASTEST_RATE:
        cause = f"a rate of {1 / (step * unit):.3g} Hz is over the limit of {_FASTEST_RATE:g} Hz"
        raise InputError(cause, file=channel.file, place="column time")
    return dataclasses.replace(channel, time=channel.time * unit, time_unit=1.0)


def span(channels: Sequence[ForceChannel]) -> tuple[float, float]:
    """The first and the last time [s] of any channel."""
    return min(one.time[0] for one in channels), max(one.time[-1] for one in channels)


def shifted(
    channels: Sequence[ForceChannel], origin: float, drift: float = 0.0
) -> list[ForceChannel]:
    """On a clock that reads zero at `origin` [s], and on which theirs gains `drift` [s/s]."""
    return [dataclasses.replace(one, time=(one.time - origin) / (1 + drift)) for one in channels]


def from_unix(
    channels: Sequence[ForceChannel], recording: Recording, offset: float | Literal["auto"] | None
) -> tuple[float, list[str]]:
    """What to take from Unix stamps, besides the offset, and warnings. Zero for other stamps."""
    first, last = span(channels)
    offset_is_unix = isinstance(offset, float) and offset > _EARLIEST_UNIX
    if last < _EARLIEST_UNIX or offset_is_unix:
        return 0.0, []
    if first < _EARLIEST_UNIX:
        raise InputError("some forces are in Unix time and others are not", place="column time")
    start = recording.unix_start
    duration = recording.time[-1]
    if start is not None and first < start + duration and last > start:
        return start, []
    if offset is not None:
        return first, []
    if not _same_length(last - first, duration):
        raise InputError(
            "the forces are in Unix time, and do not overlap the motion or say when it began",
            place="column time",
            remedy="Give --time-offset: seconds from their first row to its first frame, or auto.",
        )
    return first, [
        "The forces are in Unix time and as long as the motion, so their first row was taken as "
        "its first frame. If it is not, give --time-offset."
    ]


def require_overlap(channel: ForceChannel, duration: float) -> None:
    first, last = span([channel])
    if first > duration or last < 0:
        raise InputError(
            f"the forces, from {first:.12g} to {last:.12g} s, do not "
            f"overlap the motion, from 0 to {duration:g} s",
            file=channel.file,
            place="column time",
            remedy="Give --time-offset: their time at the motion's first frame, or auto.",
        )


def _guess_unit(channel: ForceChannel, step: float, duration: float) -> float:
    """[s] in a unit of a time column that names none, and that advances by `step` a row."""
    first, last = span([channel])
    for unit in _UNIX_UNITS:
        if _UNIX_TODAY[0] < first * unit < _UNIX_TODAY[1]:
            return unit
    if step <= _SLOWEST_STEP:
        return 1.0
    is_doubtful = step == 1 or step * _MILLISECOND > _SLOWEST_STEP
    if is_doubtful and not _same_length((last - first) * _MILLISECOND, duration):
        raise InputError(
            f"time steps by {step:g}, which could be any unit, or a row counter",
            file=channel.file,
            place="column time",
            remedy="Name the unit in the header, as in 'time [ms]'.",
        )
    return _MILLISECOND


def _same_length(length: float, duration: float) -> bool:
    return abs(length - duration) < _SAME_LENGTH_SECONDS + _SAME_LENGTH_SHARE * duration
