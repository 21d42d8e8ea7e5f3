"""Position-controlled helpers who stand on their own feet, facing the robot.

Each function returns the agent, and its joints for each pair of positions of the robot's hands.
"""

import math
from collections.abc import Sequence

import numpy as np

from hpf_control import Contact, Robot, RobotState, presets
from hpf_core import rotations
from hpf_core.arrays import Array, Mask
from hpf_kinematics import Target, WholeBodyIK
from hpf_model import SEGMENTS, Model, Skeleton, human_model
from hpf_model.anatomy import FEET
from hpf_sim.placing import Placement, stood
from hpf_sim.world import Agent, Servo
from hpf_wearables import MotionSample

_FACING_THE_ROBOT = math.pi
_HAND_WEIGHT = 100.0  # [1/m^2]
_LOOSE = 1e-4  # [1/rad^2]: the weight of an orientation that only settles what is left open
_AMPLE_TIME = 100.0  # [s] between postures, so that no speed limit counts

_ICUB_SPOT = (0.46, 0.0, 0.0)  # [m]
_ICUB_SERVO = Servo(stiffness=2000.0, damping=60.0)
_ICUB_HIPS = {"l": 0.62, "r": 0.02}  # [rad]: one foot ahead, as anyone who pulls would stand
_ICUB_ARMS = presets.both_sides(shoulder_pitch=-0.6)
_ICUB_KEPT = {"chest": 0.01, "l_upper_arm": _LOOSE, "r_upper_arm": _LOOSE}

_HUMAN_HEIGHT = 1.75  # [m]
_HUMAN_MASS = 70.0  # [kg]
_HUMAN_SPOT = (0.58, 0.0, 0.0)  # [m]
_HUMAN_SERVO = Servo(stiffness=2500.0, damping=60.0)
_HUMAN_ROTOR_INERTIA = 0.005  # [kg m^2]
_HUMAN_POSTURE = {
    "jRightShoulder_rotx": 1.4,
    "jLeftShoulder_rotx": -1.4,
    "jRightElbow_rotz": 1.2,
    "jLeftElbow_rotz": -1.2,
    "jLeftHip_roty": -0.2,
    "jLeftAnkle_roty": 0.2,
    "jRightHip_roty": 0.2,
    "jRightAnkle_roty": -0.2,
}
_HUMAN_KEPT = {
    **dict.fromkeys(("L5", "L3", "T12", "T8"), 0.5),
    **{segment: _LOOSE for segment in SEGMENTS if segment.endswith(("Arm", "Shoulder"))},
}


def icub_partner(hands: Sequence[Array]) -> tuple[Agent, list[Array]]:
    model = presets.icub()
    angles = presets.ICUB_STANDING | _ICUB_ARMS
    for side, hip in _ICUB_HIPS.items():
        angles[f"{side}_hip_pitch"] = hip
        angles[f"{side}_ankle_pitch"] = hip + angles[f"{side}_knee"]  # the sole stays level
    joints = Robot(model, floating=True).posture(angles)
    start = stood(model, joints, presets.ICUB_FEET, _ICUB_SPOT, _FACING_THE_ROBOT)
    postures = _reaching(model, start, hands, _ICUB_KEPT)
    start = start._replace(joint_positions=postures[0])
    return Agent.at(model, start, soles=presets.ICUB_FEET, servo=_ICUB_SERVO), postures


def human_partner(hands: Sequence[Array]) -> tuple[Agent, list[Array]]:
    model = human_model(Skeleton.from_height(_HUMAN_HEIGHT), _HUMAN_MASS, dof=48)
    feet = [_underside(model, foot) for foot in FEET]
    toes = [_underside(model, toe_of(foot)) for foot in FEET]
    joints = Robot(model, floating=True).posture(_HUMAN_POSTURE)
    start = stood(model, joints, feet, _HUMAN_SPOT, _FACING_THE_ROBOT)
    postures = _reaching(model, start, hands, _HUMAN_KEPT)
    start = start._replace(joint_positions=postures[0])
    agent = Agent.at(
        model, start, soles=feet + toes, servo=_HUMAN_SERVO, rotor_inertia=_HUMAN_ROTOR_INERTIA
    )
    return agent, postures


def toe_of(foot: str) -> str:
    return foot.replace("Foot", "Toe")


def _underside(model: Model, link: str) -> Contact:
    (box,) = model.links[link].shapes
    half_length, half_width, half_height = np.divide(box.size, 2)
    middle = box.position - [0, 0, half_height]
    return Contact(link, tuple(middle), half_size=(half_length, half_width))


def _reaching(
    model: Model, start: Placement, hands: Sequence[Array], kept: dict[str, float]
) -> list[Array]:
    """Only the upper body moves. The links in `kept` hold their orientation by those weights."""
    grips = presets.partner_of(model).hands
    targets = [*map(_hand_target, grips)]
    targets += [Target(link=link, orientation_weight=weight) for link, weight in kept.items()]
    in_base = model.link_poses(np.zeros(3), rotations.IDENTITY, start.joint_positions)
    poses = [in_base[target.link] for target in targets]
    positions, orientations = map(np.array, zip(*poses, strict=True))
    solver = WholeBodyIK(model, targets=targets, floating_base=False)
    solver.step(MotionSample(0.0, positions, orientations))
    upper_body = _joints_that_move(model, start.joint_positions, grips)
    base_q_W = rotations.inverse(start.base_orientation)
    postures = []
    for number, pair in enumerate(hands, start=1):
        positions[: len(grips)] = rotations.rotate(base_q_W, pair - start.base_position)
        found = solver.step(MotionSample(_AMPLE_TIME * number, positions, orientations))
        postures.append(np.where(upper_body, found.joint_positions, start.joint_positions))
    return postures


def _hand_target(grip: Contact) -> Target:
    return Target(
        link=grip.link,
        position=grip.position,
        position_weight=_HAND_WEIGHT,
        orientation_weight=_LOOSE,
    )


def _joints_that_move(model: Model, joints: Array, points: Sequence[Contact]) -> Mask:
    robot = Robot(model, floating=False).update(RobotState(0, joints, np.zeros_like(joints)))
    jacobians = [jacobian for jacobian, _ in map(robot.jacobian, points)]
    return np.asarray(np.vstack(jacobians).any(axis=0))
