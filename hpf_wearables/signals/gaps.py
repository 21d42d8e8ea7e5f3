"""When a step in time is too long to bridge."""

STAMP_ERROR = 2e-4  # [s] by which a sample may miss a limit in time and still count
_LONGEST_PERIOD = 0.1  # [s], that of the slowest suit
_PERIODS = 1.5  # one, and half a one of jitter


def longest_step(max_gap: float, period: float) -> float:
    """The missing stretch, plus one period and half a period of jitter. All in seconds."""
    return max_gap + _PERIODS * period


def is_gap(max_gap: float, dt: float, previous_dt: float | None) -> bool:
    """In a stream, whose period is known only from its previous step."""
    period = min(previous_dt or _LONGEST_PERIOD, _LONGEST_PERIOD)
    return dt > longest_step(max_gap, period)
