"""iCub: its frames and postures, its stand-up, and its leg swing."""

import functools

import numpy as np

from hpf_control.biped import Biped
from hpf_control.feedback_laws import Gains
from hpf_control.momentum import MomentumParameters
from hpf_control.presets.person import as_partner, is_person
from hpf_control.robot import Contact
from hpf_control.standup import Partner, StandUpController, StandUpPlan
from hpf_control.task import TaskController, placed
from hpf_control.trajectories import sine_path
from hpf_control.types import Law
from hpf_model import Model, load_model
from hpf_model.robots import robot_path
from hpf_model.urdf import simplified, without_limits

_LEG = "hip_pitch", "hip_roll", "hip_yaw", "knee", "ankle_pitch", "ankle_roll"
_ARM = "shoulder_pitch", "shoulder_roll", "shoulder_yaw", "elbow"
_WRIST = "wrist_prosup", "wrist_pitch", "wrist_yaw"
_NO_LIMIT = 50000.0  # the effort and speed that its URDF gives all joints but the legs'
_SWING_AMPLITUDE = np.array([0.05, 0.0, 0.0])  # [m], in the axes of the fixed root
_SWING_FREQUENCY = 0.1  # [Hz]
_SWING_GAINS = Gains(stiffness=600, damping=45)


def both_sides(**angles: float) -> dict[str, float]:
    """iCub's joints, by their names without l_ and r_."""
    joints = {}
    for name, angle in angles.items():
        if name.startswith(("torso", "neck")):
            joints[name] = angle
        else:
            joints[f"l_{name}"] = angle
            joints[f"r_{name}"] = angle
    return joints


def _posture(
    *, hip: float, knee: float, ankle: float, torso: float, shoulder: float, elbow: float
) -> dict[str, float]:
    legs = both_sides(hip_pitch=hip, knee=knee, ankle_pitch=ankle, torso_pitch=torso)
    arms = both_sides(shoulder_pitch=shoulder, shoulder_roll=0.35, shoulder_yaw=0.2, elbow=elbow)
    return legs | arms


def _sole(link: str, y: float) -> Contact:
    """The underside of the URDF's collision box. The link's z points down, and the sole's up."""
    return Contact(
        link, position=(0.03, y, 0.0145), orientation=(1.0, 0.0, 0.0, 0.0), half_size=(0.08, 0.036)
    )


ICUB_FEET = _sole("l_foot", y=-0.005), _sole("r_foot", y=0.005)
ICUB_THIGHS = tuple(Contact(f"{side}_upper_leg", position=(0.0, 0.0, 0.06)) for side in "lr")
ICUB_HANDS = Contact("l_hand"), Contact("r_hand")
ICUB_STANDING = _posture(hip=0.35, knee=-0.65, ankle=-0.3, torso=0.1, shoulder=-0.3, elbow=0.7)
ICUB_ON_POLE = _posture(hip=0.6, knee=-1.2, ankle=-0.3, torso=0.0, shoulder=-0.3, elbow=0.7)
ICUB = Biped(
    feet=ICUB_FEET,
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
        _posture(hip=1.25, knee=-1.72, ankle=-0.47, torso=0.1, shoulder=-0.85, elbow=1.25),
        _posture(hip=1.8, knee=-1.72, ankle=-0.47, torso=0.5, shoulder=-1.2, elbow=1.2),
        _posture(hip=1.6, knee=-1.5, ankle=-0.47, torso=0.4, shoulder=-1.15, elbow=1.2),
        _posture(hip=0.3, knee=-0.5, ankle=-0.25, torso=0.1, shoulder=-0.65, elbow=1.2),
    ),
)


@functools.cache
def icub() -> Model:
    return without_limits(simplified(load_model(robot_path("icub"))), [_NO_LIMIT])


def partner_of(model: Model) -> Partner:
    """An iCub or a person who faces the robot, so that their right hand holds its left."""
    if is_person(model):
        return as_partner(model)
    left, right = ICUB_HANDS
    return Partner(model, hands=(right, left), feet=ICUB_FEET)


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
    """On a pole, the right foot swings to and fro."""
    posture, foot = placed(icub(), ICUB_ON_POLE, "r_foot")
    path = sine_path(foot, _SWING_AMPLITUDE, _SWING_FREQUENCY)
    return TaskController(icub(), "r_foot", path, posture, law=law, gains=_SWING_GAINS)
