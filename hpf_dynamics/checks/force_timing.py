"""Forces that are not on the motion's clock."""

from hpf_dynamics.forces.types import ForceOptions
from hpf_dynamics.misfit.causes import DRIFT, Cause

CODE = "force_timing"

_ONE_CLOCK = "Stamp forces and motion by one clock, at the time of measuring."


def describe(cause: Cause, options: ForceOptions | None) -> str:
    """`options` are those in effect, with the offset in seconds. Without them there is no flag."""
    if cause.kind == DRIFT:
        first, last = map(_in_words, cause.values)
        remedy = "Use --time-offset auto, which takes out drift." if options else _ONE_CLOCK
        return f"The forces' clock drifts: they are {first} at first, and {last} at last. {remedy}"
    (delay,) = cause.values
    fault = f"The forces are {_in_words(delay)}"
    if not cause.is_throughout:
        return (
            f"{fault} from {cause.start:.2f} to {cause.stop:.2f} s, as when a clock jumps or "
            "samples are lost. Estimate that part on its own."
        )
    if options is None:
        return f"{fault}. {_ONE_CLOCK}"
    given = options.time_offset if isinstance(options.time_offset, float) else 0.0
    return f"{fault}: use --time-offset {_seconds(given + delay)}, or --time-offset auto."


def _in_words(delay: float) -> str:
    if abs(delay) < 0.005:
        return "on time"
    return f"{_seconds(abs(delay))} s {'late' if delay > 0 else 'early'}"


def _seconds(value: float) -> str:
    """To 5 ms, which is as well as a delay is known."""
    return f"{round(value * 200) / 200 + 0.0:.3f}".removesuffix("0")
