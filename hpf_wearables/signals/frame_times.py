"""Work out when frames were taken, from their counters and their rounded stamps."""

from collections.abc import Callable

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError

RATE_RANGE = (1.0, 2000.0)  # [Hz]
_RATE_TOLERANCE = 0.02
_STAMP_ROUNDING = 0.002  # [s]
_GAP_STEPS = 1.5  # usual steps, from which a frame is missing
_NEARLY_WHOLE = 0.002  # share of a rate


def require_increasing(time: Array, place: Callable[[int], str], what: str = "time") -> None:
    """Raise at the first value that is not above the one before it."""
    faults = np.flatnonzero(~(np.diff(time) > 0))
    if len(faults):
        first = int(faults[0])
        before, after = time[first], time[first + 1]
        fault = "stands still" if before == after else "runs backwards"
        raise InputError(
            f"{what} {fault}, from {before:.12g} to {after:.12g}",
            place=place(first + 1),
            remedy="A file holds one trial, in order.",
        )


def frame_times(
    indices: Array, stamps: Array, stated_rate: float, place: Callable[[int], str]
) -> tuple[Array, float, list[str]]:
    """Times [s], rate [Hz] and warnings. Counters or stamps [s] that are missing are NaN.

    Counters are exact and stamps are rounded, so the counters decide unless the two disagree.
    """
    has_indices = _is_given(indices)
    has_stamps = _is_given(stamps)
    if has_stamps:
        require_increasing(stamps, place)
    if has_indices:
        require_increasing(indices, place, "time (the frame index)")
    counts = indices - indices[0] if has_indices else np.arange(len(indices), dtype=float)
    time = counts / stated_rate
    stride = float(np.median(np.diff(counts))) if len(counts) > 1 else 1.0
    rate = stated_rate / stride
    warnings = []
    if has_stamps and len(stamps) > 1:
        stamps = stamps - stamps[0]
        if _disagree(stamps, time, rate):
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


def _is_given(values: Array) -> bool:
    return bool(np.isfinite(values).all() and values.any())


def _disagree(stamps: Array, counted: Array, rate: float) -> bool:
    """Whether two times [s] from 0 differ in a step by half a period, or in their length."""
    step_error = np.abs(np.diff(stamps) - np.diff(counted)).max()
    length_error = abs(stamps[-1] - counted[-1])
    return bool(
        step_error > _STAMP_ROUNDING + 0.5 / rate
        or length_error > _RATE_TOLERANCE * counted[-1] + _STAMP_ROUNDING
    )


def check_rate(rate: float) -> None:
    low, high = RATE_RANGE
    if not low <= rate <= high:
        raise InputError(f"a rate of {rate:g} Hz is outside the limits of {low:g} to {high:g} Hz")


def rate_of(stamps: Array) -> float:
    """The rate [Hz] of rounded stamps [s] with gaps: a whole number if it is close to one."""
    steps = np.diff(stamps)
    usual = steps[steps < _GAP_STEPS * np.median(steps)]
    return whole_if_close(1 / float(usual.mean()))


def whole_if_close(rate: float) -> float:
    whole = float(np.rint(rate))
    return whole if abs(whole - rate) < _NEARLY_WHOLE * rate else rate


def snap_to_grid(stamps: Array, rate: float) -> Array:
    """Times [s] from 0 in whole periods, at least one apart."""
    periods = np.maximum(np.rint(np.diff(stamps) * rate), 1)
    return np.concatenate([[0.0], np.cumsum(periods)]) / rate
