"""The inverse kinematics' target for each of a robot's segments."""

import dataclasses

from hpf_core import rotations
from hpf_kinematics import Target
from hpf_retargeting.body import RobotBody
from hpf_retargeting.robot_map import RobotMap

# A limb's direction matters most. Its twist, and what a wrist or a neck cannot reach, must not
# drag the rest of the body along.
_LIMB_WEIGHT = 1.0
_WEIGHTS = {"Pelvis": 2.0, "T8": 3.0, "Head": 0.1, "Hand": 0.05, "Foot": 0.1}
_TWIST_SHARE = 0.05


def segment_targets(body: RobotBody, robot_map: RobotMap) -> list[Target]:
    """In the order of `body.frames`."""
    bone_ends = {} if robot_map.is_human else dict(body.bones)
    targets = []
    for segment, frame in body.frames.items():
        position, orientation = body.in_link(segment)
        target = Target(
            link=frame.link,
            orientation_weight=_weight(segment, robot_map),
            position=tuple(position),
            orientation=tuple(orientation),
        )
        if segment in bone_ends:
            along = rotations.normalised(body.bone(segment, bone_ends[segment]))
            target = dataclasses.replace(target, twist_axis=tuple(along), twist_share=_TWIST_SHARE)
        targets.append(target)
    return targets


def _weight(segment: str, robot_map: RobotMap) -> float:
    if segment in robot_map.weights:
        return robot_map.weights[segment]
    if robot_map.is_human:
        return _LIMB_WEIGHT
    if segment not in robot_map.links:
        return 0.0  # the tip of a limb that has no hand or foot
    part = segment.removeprefix("Left").removeprefix("Right")
    return _WEIGHTS.get(part, _LIMB_WEIGHT)
