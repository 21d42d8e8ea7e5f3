"""Put a force file's time into seconds, and onto the motion's clock where the stamps allow."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from hpf_core.errors import InputError
from hpf_wearables import Recording
from hpf_wearables.files.forces.channel import ForceChannel

_UNIX = 1e8  # [s]: anything later than 1973
_SLOWEST_STEP, _FASTEST_RATE = 0.25, 20_000.0  # [s], [Hz]
_SAME_LENGTH = 0.1  # [s], on top of 2%


def in_seconds(channel: ForceChannel, duration: float) -> ForceChannel:
    """`duration` [s] is the motion's, and decides between milliseconds and a row counter."""
    time, unit = channel.time, channel.time_unit
    step = float(np.median(np.diff(time)))
    if unit is None:
        unit = next((u for u in (1e-9, 1e-6, 1e-3) if 1e9 < time[0] * u < 1e10), 1.0)
        if unit == 1.0 and step > _SLOWEST_STEP:
            unit = 1e-3
            could_count = step == 1 or step > 1000 * _SLOWEST_STEP
            if could_count and not _same_length(unit * (time[-1] - time[0]), duration):
                raise InputError(
                    f"time steps by {step:g}, which could be any unit, or a row counter",
                    file=channel.file,
                    place="column time",
                    remedy="Name the unit in the header, as in 'time [ms]'.",
                )
    if step * unit < 1 / _FASTEST_RATE:
        cause = f"a rate of {1 / (step * unit):.3g} Hz is over the limit of {_FASTEST_RATE:g} Hz"
        raise InputError(cause, file=channel.file, place="column time")
    return dataclasses.replace(channel, time=time * unit, time_unit=1.0)


def from_unix(
    channels: Sequence[ForceChannel], recording: Recording, *, offset: float | None, auto: bool
) -> tuple[float, list[str]]:
    """What to take from Unix stamps, besides the offset, and warnings. Zero for other stamps."""
    first, last = min(c.time[0] for c in channels), max(c.time[-1] for c in channels)
    if last < _UNIX or (offset or 0) > _UNIX:
        return 0.0, []
    if first < _UNIX:
        raise InputError("some forces are in Unix time and others are not", place="column time")
    start, duration = recording.unix_start, recording.time[-1]
    if start is not None and first < start + duration and last > start:
        return start, []
    if offset is not None or auto:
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


def _same_length(length: float, duration: float) -> bool:
    return abs(length - duration) < _SAME_LENGTH + 0.02 * duration
