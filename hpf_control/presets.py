"""The thesis's robots and tasks: their frames, postures and paths."""

import functools
from collections.abc import Mapping

import numpy as np

from hpf_control.biped import Biped
from hpf_control.feedback_laws import Gains
from hpf_control.momentum import MomentumParameters
from hpf_control.robot import Contact, Robot
from hpf_control.standup import Partner, StandUpController, StandUpPlan
from hpf_control.task import TaskController
from hpf_control.trajectories import MinimumJerkPath, Point, sine_path
from hpf_control.types import Law, RobotState
from hpf_core.arrays import Array
from hpf_model import Model, load_model
from hpf_model.robots import robot_path
from hpf_model.urdf import simplified

__all__ = ["ICUB", "ICUB_STAND_UP", "icub", "panda"]


def both_sides(**angles: float) -> dict[str, float]:
    """iCub's joints, by their names without l_ and r_."""
    return {
        side + name: angle
        for name, angle in angles.items()
        for side in ([""] if name.startswith(("torso", "neck")) else ["l_", "r_"])
    }


def _icub_posture(
    hip: float, knee: float, ankle: float, torso: float, shoulder: float, elbow: float
) -> dict[str, float]:
    legs = both_sides(hip_pitch=hip, knee=knee, ankle_pitch=ankle, torso_pitch=torso)
    return legs | both_sides(
        shoulder_pitch=shoulder, shoulder_roll=0.35, shoulder_yaw=0.2, elbow=elbow
    )


# The foot link's z points down. Its sole is the URDF's collision box.
ICUB_FEET = tuple(
    Contact(f"{side}_foot", (0.03, y, 0.0145), (1.0, 0.0, 0.0, 0.0), (0.08, 0.036))
    for side, y in (("l", -0.005), ("r", 0.005))
)
ICUB_THIGHS = tuple(Contact(f"{side}_upper_leg", (0.0, 0.0, 0.06)) for side in "lr")
ICUB_HANDS = tuple(Contact(f"{side}_hand") for side in "lr")
ICUB_STANDING = _icub_posture(0.35, -0.65, -0.3, 0.1, -0.3, 0.7)
_LEG = "hip_pitch", "hip_roll", "hip_yaw", "knee", "ankle_pitch", "ankle_roll"
_ARM = "shoulder_pitch", "shoulder_roll", "shoulder_yaw", "elbow"
_WRIST = "wrist_prosup", "wrist_pitch", "wrist_yaw"
ICUB = Biped(
    feet=(ICUB_FEET[0], ICUB_FEET[1]),
    standing=ICUB_STANDING,
    legs=(tuple(f"l_{joint}" for joint in _LEG), tuple(f"r_{joint}" for joint in _LEG)),
    arms=tuple(f"{side}_{joint}" for side in "lr" for joint in (*_ARM, *_WRIST)),
    neck=("neck_pitch", "neck_roll", "neck_yaw"),
    head="head",
)
ICUB_STAND_UP = StandUpPlan(
    feet=ICUB_FEET,
    thighs=ICUB_THIGHS,
    hands=ICUB_HANDS,
    arm_joints=tuple(f"{side}_{joint}" for side in "lr" for joint in _ARM),
    postures=(
        _icub_posture(1.25, -1.72, -0.47, 0.1, -0.85, 1.25),
        _icub_posture(1.8, -1.72, -0.47, 0.5, -1.2, 1.2),
        _icub_posture(1.6, -1.5, -0.47, 0.4, -1.15, 1.2),
        _icub_posture(0.3, -0.5, -0.25, 0.1, -0.65, 1.2),
    ),
)
ICUB_ON_POLE = _icub_posture(0.6, -1.2, -0.3, 0.0, -0.3, 0.7)
PANDA_READY = {f"panda_joint{n}": angle for n, angle in ((2, -0.3), (4, -2.2), (6, 1.9), (7, 0.8))}
PICK_AND_PLACE = (  # [m] from the ready pose, and the time [s] to get there
    *(((0, 0.25, 0), 2.0), ((0, 0.25, -0.2), 2.0), ((0, 0.25, 0), 2.0)),
    *(((0, -0.25, 0), 4.0), ((0, -0.25, -0.2), 2.0), ((0, -0.25, 0), 2.0), ((0, 0, 0), 2.0)),
)


@functools.cache
def icub() -> Model:
    return simplified(load_model(robot_path("icub")))


@functools.cache
def panda() -> Model:
    return simplified(
        load_model(robot_path("panda")), locked=("panda_finger_joint1", "panda_finger_joint2")
    )


def partner_of(model: Model) -> Partner:
    """An iCub or a person who faces the robot, so that their right hand holds its left."""
    if "Pelvis" not in model.links:
        return Partner(model, ICUB_HANDS[::-1], ICUB_FEET)
    hands = (Contact(hand, tuple(model.links[hand].com)) for hand in ("RightHand", "LeftHand"))
    feet = (Contact(foot, half_size=(0.1, 0.04)) for foot in ("LeftFoot", "RightFoot"))
    return Partner(model, tuple(hands), tuple(feet))


def stand_up(
    law: Law, partner: Model | None = None, momentum: MomentumParameters | None = None
) -> StandUpController:
    return StandUpController(
        icub(),
        ICUB_STAND_UP,
        law=law,
        partner=partner_of(partner) if partner else None,
        momentum=momentum,
    )


def leg_swing(law: Law) -> TaskController:
    """The right foot, 0.05 m to and fro at 0.1 Hz, along the x of the fixed root."""
    posture, foot = _placed(icub(), ICUB_ON_POLE, "r_foot")
    path = sine_path(foot, np.array([0.05, 0.0, 0.0]), 0.1)
    return TaskController(
        icub(), "r_foot", path, posture, law=law, gains=Gains(stiffness=600, damping=45)
    )


def pick_and_place(law: Law) -> TaskController:
    """The hand's round of PICK_AND_PLACE, again and again."""
    posture, hand = _placed(panda(), PANDA_READY, "panda_hand")
    steps, durations = zip(*PICK_AND_PLACE, strict=True)
    lap = MinimumJerkPath([hand, *(hand + step for step in steps)], durations)

    def path(psi: float) -> Point:
        return lap(psi % lap.duration)

    return TaskController(panda(), "panda_hand", path, posture, law=law)


def _placed(model: Model, angles: Mapping[str, float], link: str) -> tuple[Array, Array]:
    robot = Robot(model, floating=False)
    posture = robot.posture(angles)
    return posture, robot.update(RobotState(0, posture, 0 * posture)).pose(Contact(link))[0]
