"""Work out when frames were taken, from their counters and their rounded stamps."""

from collections.abc import Callable

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError

RATE_RANGE = (1.0, 2000.0)  # [Hz]
_RATE_TOLERANCE = 0.02
_STAMP_ROUNDING = 0.002  # [s]


def require_increasing(time: Array, place: Callable[[int], str], what: str = "time") -> None:
    """Raise at the first value that is not above the one before it."""
    faults = np.flatnonzero(~(np.diff(time) > 0))
    if len(faults):
        before, after = time[faults[0] : faults[0] + 2]
        fault = "stands still" if before == after else "runs backwards"
        raise InputError(
            f"{what} {fault}, from {before:.12g} to {after:.12g}",
            place=place(int(faults[0]) + 1),
            remedy="A file holds one trial, in order.",
        )


def frame_times(
    indices: Array, stamps: Array, stated_rate: float, place: Callable[[int], str]
) -> tuple[Array, float, list[str]]:
    """Times [s], rate [Hz] and warnings. Counters or stamps [s] that are missing are NaN.

    Counters are exact and stamps are rounded, so the counters decide unless the two disagree.
    """
    has_indices, has_stamps = (
        bool(np.isfinite(values).all() and values.any()) for values in (indices, stamps)
    )
    if has_stamps:
        require_increasing(stamps, place)
    if has_indices:
        require_increasing(indices, place, "time (the frame index)")
    counts = indices - indices[0] if has_indices else np.arange(len(indices), dtype=float)
    time, warnings = counts / stated_rate, []
    rate = stated_rate / (float(np.median(np.diff(counts))) if len(counts) > 1 else 1.0)
    if has_stamps and len(stamps) > 1:
        stamps = stamps - stamps[0]
        drift = np.abs(np.diff(stamps) - np.diff(time)).max() > _STAMP_ROUNDING + 0.5 / rate
        if drift or abs(stamps[-1] - time[-1]) > _RATE_TOLERANCE * time[-1] + _STAMP_ROUNDING:
            stamped_rate = rate_of(stamps)
            if abs(stamped_rate / rate - 1) > _RATE_TOLERANCE:
                warnings.append(
                    f"The motion's header says {rate:g} Hz, but its time stamps say "
                    f"{stamped_rate:.4g} Hz. The stamps were used."
                )
                rate = stamped_rate
            time = snap_to_grid(stamps, rate)
    check_rate(rate)
    return time, rate, warnings


def check_rate(rate: float) -> None:
    if not RATE_RANGE[0] <= rate <= RATE_RANGE[1]:
        low, high = RATE_RANGE
        raise InputError(f"a rate of {rate:g} Hz is outside the limits of {low:g} to {high:g} Hz")


def rate_of(stamps: Array) -> float:
    """The rate [Hz] of rounded stamps [s] with gaps: a whole number if it is close to one."""
    steps = np.diff(stamps)
    return whole_if_close(1 / float(steps[steps < 1.5 * np.median(steps)].mean()))


def whole_if_close(rate: float) -> float:
    return float(np.rint(rate)) if abs(np.rint(rate) - rate) < 0.002 * rate else rate


def snap_to_grid(stamps: Array, rate: float) -> Array:
    """Times [s] from 0 in whole periods, at least one apart."""
    periods = np.maximum(np.rint(np.diff(stamps) * rate), 1)
    return np.concatenate([[0.0], np.cumsum(periods)]) / rate
