"""The records that the retargeting kernels work on, from a robot's body and a person's skeleton."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Records
from hpf_kinematics import Target
from hpf_model import Skeleton
from hpf_model.anatomy import INDEX
from hpf_retargeting.arms import ARM, CAPSULE
from hpf_retargeting.body import ARMS, LEGS, RobotBody
from hpf_retargeting.feet import FOOT, GROUND
from hpf_retargeting.robot_map import RobotMap

# A limb's direction matters most. Its twist, and what a wrist or a neck cannot reach, must not
# drag the rest of the body along.
_WEIGHTS = {"Pelvis": 2.0, "T8": 3.0, "Head": 0.1, "Hand": 0.05, "Foot": 0.1}
_TWIST_WEIGHT = 0.05
_HAND_LENGTH = 0.5  # of the forearm
_TRUNK_RADIUS, _THIGH_RADIUS, _ARM_RADIUS = 0.6, 0.17, 0.13  # of half the shoulders, of each bone


def targets(body: RobotBody, robot_map: RobotMap) -> list[Target]:
    found, limbs = [], {segment: limb for limb in body.limbs for segment in limb}
    for segment, frame in body.frames.items():
        part, limb = segment.removeprefix("Left").removeprefix("Right"), limbs.get(segment, ())
        default = (
            1.0 if robot_map.is_human else _WEIGHTS.get(part, 1.0) * (segment in robot_map.links)
        )
        position, orientation = body.in_link(segment)
        axis = {}
        if segment in limb[:2] and not robot_map.is_human:
            bone = rotations.normalised(body.bone(segment, limb[limb.index(segment) + 1]))
            axis = {"twist_axis": bone, "twist_share": _TWIST_WEIGHT}
        found.append(
            Target.from_mapping(
                {
                    "link": frame.link,
                    "orientation_weight": robot_map.weights.get(segment, default),
                    "position": position,
                    "orientation": orientation,
                    **axis,
                }
            )
        )
    return found


def foot_records(body: RobotBody, skeleton: Skeleton) -> tuple[Records, Records]:
    rows, feet, ground = list(body.frames), np.zeros(2, FOOT), np.zeros(1, GROUND)
    for foot, leg, side in zip(feet, LEGS, ("Left", "Right"), strict=True):
        foot["segments"], foot["rows"] = [INDEX[s] for s in leg], [rows.index(s) for s in leg]
        foot["bones"] = [body.bone(*pair) for pair in zip(("Pelvis", *leg), leg, strict=False)]
        foot["corners"] = body.sole(leg)
        foot["heel"], foot["tip"] = (skeleton.landmarks[f"p{side}{p}"] for p in ("HeelFoot", "Toe"))
    ground["leg"] = np.linalg.norm(feet["bones"][0, 1:], axis=1).sum()
    ground["scale"] = ground["leg"] / _length(skeleton, LEGS[0])
    return feet, ground


def arm_records(body: RobotBody, skeleton: Skeleton) -> Records:
    rows, limbs = list(body.frames), [limb for limb in ARMS if limb in body.limbs]
    arms = np.zeros(len(limbs), ARM)
    for arm, limb in zip(arms, limbs, strict=True):
        arm["segments"], arm["rows"] = [INDEX[s] for s in limb], [rows.index(s) for s in limb]
        upper, lower = body.bone(*limb[:2]), body.bone(*limb[1:])
        arm["bones"] = upper, lower, _HAND_LENGTH * lower
        arm["scale"] = np.linalg.norm([upper, lower], axis=1).sum() / _length(skeleton, limb)
    return arms


def capsule_records(body: RobotBody) -> Records:
    """The trunk and the thighs, each widened by an arm's radius."""
    rows, capsules = list(body.frames), []

    def length(first: str, second: str) -> float:
        return float(np.linalg.norm(body.bone(first, second)))

    if all(limb in body.limbs for limb in ARMS):
        arm = _ARM_RADIUS * length(*ARMS[0][1:])
        if {"Pelvis", "T8"} <= set(rows) and length("Pelvis", "T8") > 0:
            radius = _TRUNK_RADIUS * length(ARMS[0][0], ARMS[1][0]) / 2
            capsules.append(((rows.index("Pelvis"), rows.index("T8")), radius + arm))
        for leg in (leg for leg in LEGS if leg in body.limbs):
            radius = _THIGH_RADIUS * length(*leg[:2])
            capsules.append(((rows.index(leg[0]), rows.index(leg[1])), radius + arm))
    return np.array(capsules, CAPSULE)


def _length(skeleton: Skeleton, limb: tuple[str, ...]) -> float:
    return float(sum(np.linalg.norm(skeleton.offset(segment)) for segment in limb[1:]))
