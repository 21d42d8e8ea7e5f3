"""A robot is seldom as heavy as its model, but its force sensors can tell."""

_MOST_ERROR = 0.2


class Weighing:
    """`ratio` is the real mass over the model's, by which the model's torques are to be scaled."""

    def __init__(self, time_constant: float) -> None:
        self.ratio, self._time_constant = 1.0, time_constant

    def add(self, dt: float, measured: float, expected: float) -> None:
        """The vertical force [N] of all contacts, and what the model would need."""
        self.ratio += min(dt / self._time_constant, 1) * (measured / expected - self.ratio)
        self.ratio = min(max(self.ratio, 1 - _MOST_ERROR), 1 + _MOST_ERROR)
