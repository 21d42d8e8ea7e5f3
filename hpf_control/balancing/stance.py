"""Which feet the robot stands on: both feet <-> shifting <-> one foot."""

import enum
import math
from dataclasses import dataclass
from typing import Literal

from hpf_control.biped import LEFT, RIGHT, opposite
from hpf_control.trajectories import minimum_jerk_share
from hpf_core.parameters import Parameters, parameter

Support = Literal["both", "left", "right"]

_SIDES = {"left": LEFT, "right": RIGHT}
_NEARLY_SHIFTED = 0.95  # of the shift's time


@dataclass(frozen=True, kw_only=True)
class StanceParameters(Parameters):
    support: Support = parameter("left", "The feet to stand on while there is an operator")
    shift_time: float = parameter(2.0, "To move the weight onto one foot [s]", above=0)
    lift_time: float = parameter(1.5, "To raise the other foot [s]", above=0)


class Phase(enum.IntEnum):
    BOTH_FEET = 1
    SHIFTING = 2  # the weight moves onto one foot, or back
    ONE_FOOT = 3  # the other foot rises, stays up, or comes down


class Stance:
    """It can turn back at any moment. The way from one foot to the other is through both."""

    def __init__(self, parameters: StanceParameters) -> None:
        self.phase = Phase.BOTH_FEET
        self.side = LEFT  # the foot that bears the weight, unless both do
        self._progress = 0.0  # through the phase, from 0 to 1
        self._parameters = parameters

    @property
    def free_side(self) -> int:
        return opposite(self.side)

    @property
    def shifted(self) -> float:
        """From 0 with the weight between the feet, to 1 with all of it on one."""
        return 1.0 if self.phase is Phase.ONE_FOOT else minimum_jerk_share(self._progress)

    @property
    def lifted(self) -> float:
        """From 0 with the free foot on the floor, to 1 with it raised."""
        return minimum_jerk_share(self._progress) if self.phase is Phase.ONE_FOOT else 0.0

    @property
    def barely_touching(self) -> bool:
        """Whether the free foot is about to leave the floor, or has just come down."""
        return self.phase is Phase.SHIFTING and self._progress > _NEARLY_SHIFTED

    @property
    def loads(self) -> list[float]:
        """The greatest share of the weight on each foot."""
        loads = [math.inf, math.inf]
        loads[self.free_side] = 1.0 - self.shifted
        return loads

    def step(self, dt: float, support: Support) -> None:
        wanted_side = _SIDES.get(support)
        if self.phase is Phase.BOTH_FEET:
            if wanted_side is None:
                return
            self.side = wanted_side
            self.phase = Phase.SHIFTING

        still_shifting = self.phase is Phase.SHIFTING and self._progress < 1
        duration = self._parameters.shift_time if still_shifting else self._parameters.lift_time
        direction = 1 if wanted_side == self.side else -1
        self._progress += direction * dt / duration

        if self.phase is Phase.SHIFTING and self._progress > 1:
            self.phase = Phase.ONE_FOOT
            self._progress -= 1
        elif self.phase is Phase.ONE_FOOT and self._progress <= 0:
            self.phase = Phase.SHIFTING
            self._progress += 1
        if self.phase is Phase.SHIFTING and self._progress <= 0:
            self.phase = Phase.BOTH_FEET
        self._progress = min(max(self._progress, 0.0), 1.0)
