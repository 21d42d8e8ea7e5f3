"""The 23 segments and 22 joints of the human model (thesis ch. 3), in Xsens' order."""

from dataclasses import dataclass, field

import numpy as np

SIDES = ("Right", "Left")


@dataclass(frozen=True)
class Segment:
    """A segment and the joint that carries it.

    `axes` is the order of the joint's three rotations. Flexion comes first wherever it can pass
    90 degrees, because a chain of three locks when its middle angle gets there. `ranges` holds
    the axes that the 48-DoF model keeps, in its order, with their limits in degrees.
    """

    name: str
    mass_share: float
    parent: str = ""
    joint: str = ""
    axes: str = ""
    ranges: dict[str, tuple[float, float]] = field(default_factory=dict)


def _mirrored(right: Segment) -> Segment:
    ranges = {
        axis: (lower, upper) if axis == "y" else (-upper, -lower)
        for axis, (lower, upper) in right.ranges.items()
    }
    return Segment(
        name=right.name.replace("Right", "Left"),
        mass_share=right.mass_share,
        parent=right.parent.replace("Right", "Left"),
        joint=right.joint.replace("Right", "Left"),
        axes=right.axes,
        ranges=ranges,
    )


_LUMBAR = {"y": (-30.0, 75.0), "x": (-35.0, 35.0)}
# fmt: off
_TRUNK = (
    Segment("Pelvis", 0.08),
    Segment("L5", 0.102, "Pelvis", "jL5S1", "yxz", _LUMBAR),
    Segment("L3", 0.102, "L5", "jL4L3", "yxz", _LUMBAR),
    Segment("T12", 0.102, "L3", "jL1T12", "yxz", _LUMBAR),
    Segment("T8", 0.04, "T12", "jT9T8", "yxz", {"y": (-15, 40), "x": (-20, 20), "z": (-45, 45)}),
    Segment("Neck", 0.012, "T8", "jT1C7", "yxz", {"y": (-55, 90), "x": (-35, 35), "z": (-80, 80)}),
    Segment("Head", 0.036, "Neck", "jC1Head", "yxz", {"y": (-40, 30), "x": (-35, 35)}),
)
_RIGHT_ARM = (
    Segment("RightShoulder", 0.031, "T8", "jRightC7Shoulder", "xyz", {"x": (-45, 20)}),
    Segment("RightUpperArm", 0.030, "RightShoulder", "jRightShoulder", "xyz",
            {"x": (-135, 135), "y": (-90, 90), "z": (-70, 180)}),
    Segment("RightForeArm", 0.020, "RightUpperArm", "jRightElbow", "zxy",
            {"y": (-100, 100), "z": (-10, 155)}),
    Segment("RightHand", 0.006, "RightForeArm", "jRightWrist", "xyz",
            {"x": (-80, 80), "z": (-45, 30)}),
)
_RIGHT_LEG = (
    Segment("RightUpperLeg", 0.125, "Pelvis", "jRightHip", "yxz",
            {"y": (-135, 35), "x": (-60, 35), "z": (-55, 55)}),
    Segment("RightLowerLeg", 0.0365, "RightUpperLeg", "jRightKnee", "yxz",
            {"y": (-10, 160), "z": (-40, 30)}),
    Segment("RightFoot", 0.013, "RightLowerLeg", "jRightAnkle", "yxz",
            {"y": (-45, 60), "x": (-35, 45), "z": (-35, 50)}),
    # The thesis prints 0.015 for this toe. The shares sum to one only with 0.0015.
    Segment("RightToe", 0.0015, "RightFoot", "jRightBallFoot", "yxz", {"y": (-80, 40)}),
)
# fmt: on

ANATOMY = (
    *_TRUNK,
    *_RIGHT_ARM,
    *map(_mirrored, _RIGHT_ARM),
    *_RIGHT_LEG,
    *map(_mirrored, _RIGHT_LEG),
)
SEGMENTS = tuple(segment.name for segment in ANATOMY)
JOINTS = tuple(segment.joint for segment in ANATOMY[1:])  # JOINTS[i] carries SEGMENTS[i + 1]
INDEX = {name: index for index, name in enumerate(SEGMENTS)}
PARENTS = np.array([INDEX.get(segment.parent, -1) for segment in ANATOMY])
MASS_SHARES = np.array([segment.mass_share for segment in ANATOMY])

FEET = ("LeftFoot", "RightFoot")
HANDS = ("LeftHand", "RightHand")
CONTACT_LINKS = (*FEET, *HANDS)
