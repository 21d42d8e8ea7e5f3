"""hpf's human model, as a robot's partner."""

from hpf_control.robot import Contact
from hpf_control.standup import Partner
from hpf_model import Model

_SOLE_HALF_SIZE = 0.1, 0.04  # [m]


def is_person(model: Model) -> bool:
    return "Pelvis" in model.links


def as_partner(model: Model) -> Partner:
    """They face the robot, so that their right hand holds its left."""
    hands = (Contact(hand, tuple(model.links[hand].com)) for hand in ("RightHand", "LeftHand"))
    feet = (Contact(foot, half_size=_SOLE_HALF_SIZE) for foot in ("LeftFoot", "RightFoot"))
    return Partner(model, tuple(hands), tuple(feet))
