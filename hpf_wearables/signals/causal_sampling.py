"""Read one stream at another's stamps, without waiting longer than need be."""

import bisect
from typing import Any

import numpy as np

from hpf_core.arrays import Array
from hpf_wearables.signals.gaps import STAMP_ERROR, longest_step

_LONGEST_HOLD = 0.0101  # [s]: the period of a 100 Hz sensor
_HARMLESS_HOLD = 0.0021  # [s], with look-ahead: that of a 500 Hz sensor
_NEARLY_DUE = 0.99  # share of a step for which a reading is held
_ROUNDING = 1e-6  # [s]


def causal_value(
    times: Any, values: Any, time: float, max_gap: float, look_ahead: float = 0.0
) -> Array | None:
    """The value at `time` [s] of readings at increasing `times`.

    A reading is held until the next is due. After that the next is awaited (None), and the
    two are interpolated, or give NaN if they are more than `max_gap` apart. So an answer never
    depends on how many later readings have arrived, and a replay repeats itself exactly.

    With `look_ahead` [s], only a fast sensor's reading is held until the next is due. A reading
    that is later than that is never used: the last is held, for as long as the gap may be short.
    """
    after = bisect.bisect_right(times, time + _ROUNDING)
    if after == 0:
        return np.full_like(values[0], np.nan) if len(times) else None
    before = after - 1
    hold = _HARMLESS_HOLD if look_ahead else _LONGEST_HOLD
    oldest_held = min(bisect.bisect_left(times, time - hold), before)
    for held in range(oldest_held, after):
        last = times[held]
        step = last - times[held - 1] if held else 0.0
        if time - last <= max(_NEARLY_DUE * min(step, hold), _ROUNDING):
            return values[held]
    if after == len(times):
        return None
    longest = longest_step(max_gap, min(step, max_gap))
    if look_ahead and times[after] > time + look_ahead + STAMP_ERROR:
        may_be_short = time + look_ahead - last <= longest
        return values[before] if may_be_short else np.full_like(values[0], np.nan)
    span = times[after] - last
    if span > longest:
        return np.full_like(values[0], np.nan)
    return values[before] + (values[after] - values[before]) * ((time - last) / span)
