"""A person's four limbs, and how they lie in the T-pose."""

from typing import NamedTuple

import numpy as np

from hpf_model import Skeleton


class Limb(NamedTuple):
    """Three segments, from the trunk outwards."""

    upper: str
    lower: str
    end: str


LEFT_ARM = Limb("LeftUpperArm", "LeftForeArm", "LeftHand")
RIGHT_ARM = Limb("RightUpperArm", "RightForeArm", "RightHand")
LEFT_LEG = Limb("LeftUpperLeg", "LeftLowerLeg", "LeftFoot")
RIGHT_LEG = Limb("RightUpperLeg", "RightLowerLeg", "RightFoot")
ARMS = LEFT_ARM, RIGHT_ARM
LEGS = LEFT_LEG, RIGHT_LEG

FORWARD, LEFT, UP = np.eye(3)
# Each limb's direction, and the way its lower part moves when it bends.
T_POSE_AXES = {
    LEFT_ARM: (LEFT, FORWARD),
    RIGHT_ARM: (-LEFT, FORWARD),
    LEFT_LEG: (-UP, -FORWARD),
    RIGHT_LEG: (-UP, -FORWARD),
}


def limb_length(skeleton: Skeleton, limb: Limb) -> float:
    """[m] from the shoulder to the wrist, or from the hip to the ankle."""
    upper = np.linalg.norm(skeleton.offset(limb.lower))
    lower = np.linalg.norm(skeleton.offset(limb.end))
    return float(upper + lower)
