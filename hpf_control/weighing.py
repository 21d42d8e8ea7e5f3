"""A robot is seldom as heavy as its model, but its force sensors can tell."""

_MOST_ERROR = 0.2  # of the model's mass


class Weighing:
    """`ratio` is the real mass over the model's, by which the model's torques are to be scaled."""

    def __init__(self, time_constant: float) -> None:
        self.ratio = 1.0
        self._time_constant = time_constant

    def add(self, dt: float, measured: float, expected: float) -> None:
        """The vertical force [N] of all contacts, and what the model would need."""
        share = min(dt / self._time_constant, 1)
        ratio = self.ratio + share * (measured / expected - self.ratio)
        self.ratio = min(max(ratio, 1 - _MOST_ERROR), 1 + _MOST_ERROR)
