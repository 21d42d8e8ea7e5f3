"""The minimum-jerk profile, which every smooth start and stop follows."""

from typing import TypeVar

from hpf_core.arrays import Array

Phase = TypeVar("Phase", float, Array)


def eased(u: Phase) -> Phase:
    """s = 10 u^3 - 15 u^4 + 6 u^5, for 0 <= u <= 1."""
    return u**3 * (10 - 15 * u + 6 * u**2)
