"""A proportional and a derivative gain, which always go together."""

from typing import NamedTuple

from hpf_core.arrays import Array


class Spring(NamedTuple):
    stiffness: float
    damping: float

    def pull(self, error: Array, speed_error: Array) -> Array:
        """K e + D de/dt: an acceleration or a torque, by the units of the gains."""
        return self.stiffness * error + self.damping * speed_error
