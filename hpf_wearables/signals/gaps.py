"""When a step in time is too long to bridge."""

_LONGEST_PERIOD = 0.1  # [s], that of the slowest suit


def longest_step(max_gap: float, period: float) -> float:
    """The missing stretch, plus one period and half a period of jitter. All in seconds."""
    return max_gap + 1.5 * period


def is_gap(max_gap: float, dt: float, previous_dt: float | None) -> bool:
    """In a stream, whose period is known only from its previous step."""
    return dt > longest_step(max_gap, min(previous_dt or _LONGEST_PERIOD, _LONGEST_PERIOD))
