"""What the stand-up needs to know of a robot, and of its partner."""

from collections.abc import Mapping
from dataclasses import dataclass

from hpf_control.robot import Contact
from hpf_model import Model


@dataclass(frozen=True, kw_only=True)
class StandUpPlan:
    """One robot's way of standing up."""

    feet: tuple[Contact, ...]
    thighs: tuple[Contact, ...]
    hands: tuple[Contact, ...]
    arm_joints: tuple[str, ...]  # they give like springs, so that a partner can lead the hands
    postures: tuple[Mapping[str, float], ...]  # at the end of each phase
    durations: tuple[float, float, float] = (1.8, 1.0, 1.8)  # [s] of the last three
    hand_threshold: float = 10.0  # [N]
    foot_thresholds: tuple[float, float] = (0.6, 0.75)  # shares of the weight


@dataclass(frozen=True, eq=False)
class Partner:
    model: Model
    hands: tuple[Contact, ...]  # in the order of the robot's hands that they hold
    feet: tuple[Contact, ...]
