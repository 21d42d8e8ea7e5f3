"""The goals and weights of a robot's arms."""

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_model import Skeleton
from hpf_model.anatomy import INDEX
from hpf_retargeting.arms import ARM, CAPSULE, plan_arms
from hpf_retargeting.body import RobotBody
from hpf_retargeting.limbs import ARMS, LEFT_ARM, LEGS, RIGHT_ARM, limb_length
from hpf_retargeting.robot_ik import RobotIK

_HAND_LENGTH = 0.5  # of the forearm
_ARM_RADIUS = 0.13  # of the forearm
_TRUNK_RADIUS = 0.6  # of half the shoulders' width
_THIGH_RADIUS = 0.17  # of the thigh
_HAND_POSITION_WEIGHT = 10.0  # against a limb's 1/rad^2, for a distance of one arm
_WEIGHT_LEFT_TO_ARM = 0.05  # a share, where the hand's position leads


class ArmPlanner:
    def __init__(self, body: RobotBody, skeleton: Skeleton, *, avoid_collisions: bool) -> None:
        self._body = body
        self._limbs = [limb for limb in ARMS if limb in body.limbs]
        self._capsules = np.array(_capsules(body) if avoid_collisions else [], CAPSULE)
        self._arms: Records = np.zeros(len(self._limbs), ARM)
        for arm, limb in zip(self._arms, self._limbs, strict=True):
            forearm = body.bone(limb.lower, limb.end)
            arm["segments"] = [INDEX[segment] for segment in limb]
            arm["rows"] = [body.row(segment) for segment in limb]
            arm["bones"] = body.bone(limb.upper, limb.lower), forearm, _HAND_LENGTH * forearm
            arm["scale"] = body.limb_length(limb) / limb_length(skeleton, limb)

    def plan(self, person: Array, robot: Array, goals: Array, travel: float, dt: float) -> None:
        """Write the arms' rows of `goals`. See `plan_arms`."""
        plan_arms(self._arms, self._capsules, person, robot, goals, travel, dt)

    def lead_by_hands(self, solver: RobotIK) -> None:
        """Make the hands' positions count, and the arms' directions give way to them."""
        body = self._body
        for limb in self._limbs:
            weight = _HAND_POSITION_WEIGHT / body.limb_length(limb) ** 2
            solver.set_position_weight(body.row(limb.end), weight)
            for row in (body.row(limb.upper), body.row(limb.lower)):
                weight = _WEIGHT_LEFT_TO_ARM * solver.orientation_weight(row)
                solver.set_orientation_weight(row, weight)


def _capsules(body: RobotBody) -> list[tuple[int, int, float]]:
    """The trunk and the thighs, each widened by an arm's radius."""
    if not body.has_limbs(ARMS):
        return []
    shapes = []
    if {"Pelvis", "T8"} <= body.frames.keys() and body.distance("Pelvis", "T8") > 0:
        shoulders = body.distance(LEFT_ARM.upper, RIGHT_ARM.upper)
        shapes.append(("Pelvis", "T8", _TRUNK_RADIUS * shoulders / 2))
    for leg in LEGS:
        if leg in body.limbs:
            thigh = body.distance(leg.upper, leg.lower)
            shapes.append((leg.upper, leg.lower, _THIGH_RADIUS * thigh))
    arm = _ARM_RADIUS * body.distance(LEFT_ARM.lower, LEFT_ARM.end)
    return [(body.row(start), body.row(end), radius + arm) for start, end, radius in shapes]
