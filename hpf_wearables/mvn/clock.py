"""Map MVN's millisecond clock onto this computer's, keeping its even steps."""

import math

_GRID = 1 / 240  # [s]: the rates whose period is no whole number of milliseconds divide 240 Hz
_EARLIEST, _LATEST = -0.05, 0.25  # [s] from a stamp to its arrival, for the sample to be believed
_PATIENCE = 0.15  # [s] of nothing but such samples, after which MVN's clock must have jumped
_STEERING_TIME, _MOST_DRIFT = 10.0, 5e-4  # [s], [s/s]


class SuitClock:
    """Stamps follow the suit's time, so that the network's jitter never reaches a derivative.

    The offset is set by the first arrival. It is then steered, gently, to the quickest arrivals.
    """

    def __init__(self) -> None:
        self._stamp = self._steered = -math.inf
        self._least_delay, self._drift = math.inf, 0.0
        self._doubted_since: float | None = None

    def step(self, milliseconds: int, arrival: float) -> float | None:
        """The stamp [s] of a sample that came at `arrival` [s], or None if it is not fresh."""
        if self._stamp == -math.inf:
            return self._start(milliseconds, arrival)
        step = self._since_last(milliseconds)
        if step <= 0 or not _EARLIEST < arrival - self._stamp - step < _LATEST:
            if self._doubted_since is None:
                self._doubted_since = arrival
            jumped = abs(arrival - self._doubted_since) > _PATIENCE
            return self._start(milliseconds, arrival) if jumped else None
        self._doubted_since, self._milliseconds = None, milliseconds
        self._stamp += self._unrounded(step) * (1 + self._drift)
        self._least_delay = min(self._least_delay, arrival - self._stamp)
        if self._stamp - self._steered > 1.0:
            self._drift = min(max(self._least_delay / _STEERING_TIME, -_MOST_DRIFT), _MOST_DRIFT)
            self._steered, self._least_delay = self._stamp, math.inf
        return self._stamp

    def peek(self, milliseconds: int) -> float | None:
        """About the stamp [s] that `step` would give, changing nothing."""
        return None if self._stamp == -math.inf else self._stamp + self._since_last(milliseconds)

    def _since_last(self, milliseconds: int) -> float:
        return ((milliseconds - self._milliseconds + 2**31) % 2**32 - 2**31) / 1000

    def _start(self, milliseconds: int, arrival: float) -> float:
        self._milliseconds, self._stamp, self._doubted_since = milliseconds, arrival, None
        self._steered, self._least_delay, self._drift = arrival, math.inf, 0.0
        self._rounding = self._misses = 0.0
        return arrival

    def _unrounded(self, step: float) -> float:
        """4 and 5 ms become 4.17, for as long as the grid explains the stamps."""
        on_grid = max(round(step / _GRID), 1) * _GRID
        self._rounding += on_grid - step
        self._misses *= 0.99
        if abs(self._rounding) > 0.99e-3:
            self._rounding, self._misses = 0.0, self._misses + 1
            return step
        return on_grid if self._misses < 1.5 else step
