"""Forces and motion that disagree for no known cause."""

from hpf_dynamics.misfit.causes import Cause

CODE = "force_mismatch"

_REMEDY = "Check that they are of one trial, on one clock, and that nothing else bears weight."


def describe(cause: Cause) -> str:
    (misfit,) = cause.values
    span = "" if cause.is_throughout else f" from {cause.start:.2f} to {cause.stop:.2f} s"
    return (
        f"Forces and motion disagree{span}, by {misfit:.0%} of the body's weight. No delay, "
        f"turn of the axes or other origin explains it. {_REMEDY}"
    )
