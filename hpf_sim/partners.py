"""Position-controlled helpers who stand on their own feet, and a person's simulated wearables."""

import math
from collections.abc import Sequence

import numpy as np

from hpf_control import Contact, Robot, RobotState, presets
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import DynamicalIK, Target, WholeBodyIK
from hpf_model import SEGMENTS, Model, Skeleton, human_model
from hpf_model.anatomy import FEET
from hpf_sim.placing import standing
from hpf_sim.plant import Body
from hpf_sim.world import Agent
from hpf_wearables import CausalDerivatives, MotionSample

_SUIT_NOISE = 2e-4, 3e-3  # [rad], and [m/s] or [rad/s]


def icub_partner(hands: Sequence[Array]) -> tuple[Agent, list[Array]]:
    """The agent, and its joints for each pair of positions of the robot's hands."""
    model, angles = presets.icub(), presets.ICUB_STANDING | presets.both_sides(shoulder_pitch=-0.6)
    for side, hip in (("l", 0.62), ("r", 0.02)):  # one foot ahead, as anyone who pulls would stand
        angles |= {f"{side}_hip_pitch": hip, f"{side}_ankle_pitch": hip + angles["l_knee"]}
    joints = Robot(model, floating=True).posture(angles)
    start = standing(model, joints, presets.ICUB_FEET, (0.46, 0, 0), math.pi)
    postures = _reaching(
        model, start, hands, {"chest": 0.01, "l_upper_arm": 1e-4, "r_upper_arm": 1e-4}
    )
    return Agent.at(
        model, start[:7], postures[0], soles=presets.ICUB_FEET, servo=(2000, 60)
    ), postures


def human_partner(hands: Sequence[Array]) -> tuple[Agent, list[Array]]:
    model, soles = human_model(Skeleton.from_height(1.75), 70.0, dof=48), []
    for link in (*FEET, *(foot.replace("Foot", "Toe") for foot in FEET)):
        (box,) = model.links[link].shapes
        length, width, height = np.divide(box.size, 2)
        soles.append(Contact(link, tuple(box.position - [0, 0, height]), half_size=(length, width)))
    angles = {"jRightShoulder_rotx": 1.4, "jLeftShoulder_rotx": -1.4}
    angles |= {"jRightElbow_rotz": 1.2, "jLeftElbow_rotz": -1.2}
    for side, hip in (("Left", -0.2), ("Right", 0.2)):
        angles |= {f"j{side}Hip_roty": hip, f"j{side}Ankle_roty": -hip}
    joints = Robot(model, floating=True).posture(angles)
    start = standing(model, joints, soles[:2], (0.58, 0, 0), math.pi)
    kept = dict.fromkeys(("L5", "L3", "T12", "T8"), 0.5)
    kept |= {segment: 1e-4 for segment in SEGMENTS if segment.endswith(("Arm", "Shoulder"))}
    postures = _reaching(model, start, hands, kept)
    build = {"soles": soles, "servo": (2500.0, 60.0), "rotor_inertia": 0.005}
    return Agent.at(model, start[:7], postures[0], **build), postures


def _reaching(
    model: Model, start: Array, hands: Sequence[Array], kept: dict[str, float]
) -> list[Array]:
    """Only the upper body moves. The links in `kept` hold their orientation by those weights."""
    poses = model.link_poses(np.zeros(3), rotations.IDENTITY, start[7:])
    grips = presets.partner_of(model).hands
    targets = [
        Target(link=c.link, position=c.position, position_weight=100, orientation_weight=1e-4)
        for c in grips
    ]
    targets += [Target(link=link, orientation_weight=weight) for link, weight in kept.items()]
    solver, postures = WholeBodyIK(model, targets=targets, floating_base=False), []
    orientations = np.array([poses[target.link][1] for target in targets])
    positions = np.array([poses[target.link][0] for target in targets])
    solver.step(MotionSample(0.0, positions, orientations))
    upper = Robot(model, floating=False).update(RobotState(0, start[7:], 0 * start[7:]))
    moves = (
        np.abs(upper.jacobian(grips[0])[0]).sum(axis=0)
        + np.abs(upper.jacobian(grips[1])[0]).sum(axis=0)
        > 0
    )
    for number, pair in enumerate(hands, start=1):
        positions[:2] = rotations.rotate(rotations.inverse(start[3:7]), pair - start[:3])
        found = solver.step(MotionSample(100.0 * number, positions, orientations))
        postures.append(np.where(moves, found.joint_positions, start[7:]))
    return postures


class Wearables:
    """A noisy suit and shoes on a simulated person, and hpf's live estimate from them."""

    def __init__(self, body: Body) -> None:
        self._body, model, self._random = body, body.agent.model, np.random.default_rng(0)
        self._derivatives, self._kinematics = CausalDerivatives(), DynamicalIK(model)
        self._dynamics, self.torque_error = (
            DynamicsEstimator(model),
            math.nan,
        )  # [N m] RMS over joints

    def estimate(self, time: float) -> RobotState | None:
        body, (turn_noise, speed_noise) = self._body, _SUIT_NOISE
        positions, orientations = map(np.array, zip(*map(body.pose, SEGMENTS), strict=True))
        tilts = rotations.exp(self._random.normal(0, turn_noise, positions.shape))
        twists = np.array(list(map(body.twist, SEGMENTS)))
        twists += self._random.normal(0, speed_noise, twists.shape)
        measured = MotionSample(
            time, positions, rotations.compose(tilts, orientations), *np.hsplit(twists, 2)
        )
        sample = self._derivatives.step(measured)
        state = self._kinematics.step(sample)
        if not sample.has_accelerations:
            return None
        shoes = {foot: body.wrench(foot, foot.replace("Foot", "Toe")) for foot in FEET}
        torques = self._dynamics.step(DynamicsSample(state, sample, shoes)).torques
        self.torque_error = float(np.sqrt(np.mean((torques - body.torques) ** 2)))
        base = state.base_position, state.base_orientation, state.base_twist
        return RobotState(
            time, state.joint_positions, state.joint_velocities, *base, joint_torques=torques
        )
