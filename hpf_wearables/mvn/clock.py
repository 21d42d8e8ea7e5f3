"""Map MVN's millisecond clock onto this computer's, keeping its even steps."""

import math

from hpf_wearables.mvn.protocol import wrapped_difference

# [s] from a stamp to its arrival, for the sample to be believed
_EARLIEST = -0.05
_LATEST = 0.25
_PATIENCE = 0.15  # [s] without a believable sample, after which MVN's clock must have jumped

_STEERING_PERIOD = 1.0  # [s] between corrections of the drift
_STEERING_TIME = 10.0  # [s] in which a correction would remove the delay
_MOST_DRIFT = 5e-4  # [s/s]

_GRID = 1 / 240  # [s]: the rates whose period is no whole number of milliseconds divide 240 Hz
_LARGEST_ROUNDING = 0.99e-3  # [s]: stamps further from the grid than this miss it
_MISS_FADING = 0.99  # a step
_MOST_MISSES = 1.5  # one is forgiven, but not a second soon after


class SuitClock:
    """Stamps follow the suit's time, so that the network's jitter never reaches a derivative.

    The offset is set by the first arrival. It is then steered, gently, to the quickest arrivals.
    """

    def __init__(self) -> None:
        self._stamp: float | None = None  # [s] of the last sample
        self._milliseconds = 0  # of the same
        self._doubted_since: float | None = None
        self._steering = _Steering(0.0)
        self._grid = _Grid()

    def step(self, milliseconds: int, arrival: float) -> float | None:
        """The stamp [s] of a sample that came at `arrival` [s], or None if it is not fresh."""
        if self._stamp is None:
            return self._start(milliseconds, arrival)
        step = self._since_last(milliseconds)
        if step <= 0 or not _EARLIEST < arrival - self._stamp - step < _LATEST:
            if self._doubted_since is None:
                self._doubted_since = arrival
            jumped = abs(arrival - self._doubted_since) > _PATIENCE
            return self._start(milliseconds, arrival) if jumped else None
        self._doubted_since = None
        self._milliseconds = milliseconds
        self._stamp += self._grid.unrounded(step) * (1 + self._steering.drift)
        self._steering.observe(self._stamp, arrival)
        return self._stamp

    def peek(self, milliseconds: int) -> float | None:
        """About the stamp [s] that `step` would give, changing nothing."""
        return None if self._stamp is None else self._stamp + self._since_last(milliseconds)

    def _since_last(self, milliseconds: int) -> float:
        return wrapped_difference(milliseconds, self._milliseconds) / 1000

    def _start(self, milliseconds: int, arrival: float) -> float:
        self._stamp = arrival
        self._milliseconds = milliseconds
        self._doubted_since = None
        self._steering = _Steering(arrival)
        self._grid = _Grid()
        return arrival


class _Steering:
    """How much faster [s/s] the stamps must run to meet the quickest arrivals."""

    def __init__(self, start: float) -> None:
        self.drift = 0.0
        self._steered = start  # the stamp [s] of the last correction
        self._least_delay = math.inf  # [s] since then

    def observe(self, stamp: float, arrival: float) -> None:
        self._least_delay = min(self._least_delay, arrival - stamp)
        if stamp - self._steered > _STEERING_PERIOD:
            self.drift = min(max(self._least_delay / _STEERING_TIME, -_MOST_DRIFT), _MOST_DRIFT)
            self._steered = stamp
            self._least_delay = math.inf


class _Grid:
    """4 and 5 ms become 4.17, for as long as the grid explains the stamps."""

    def __init__(self) -> None:
        self._rounding = 0.0  # [s] that the grid has gained on the stamps
        self._misses = 0.0  # a fading count

    def unrounded(self, step: float) -> float:
        on_grid = max(round(step / _GRID), 1) * _GRID
        self._rounding += on_grid - step
        self._misses *= _MISS_FADING
        if abs(self._rounding) > _LARGEST_ROUNDING:
            self._rounding = 0.0
            self._misses += 1
            return step
        return on_grid if self._misses < _MOST_MISSES else step
