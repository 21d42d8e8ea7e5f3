"""Retargeted motion, judged by Pinocchio on the robot's own URDF."""

import dataclasses

import numpy as np
import pytest
from motions import SKELETON
from oracle import Oracle
from retargeting.robots import robot, standing_still, turned

from hpf_core import rotations
from hpf_model import InputError, Skeleton, SolverError
from hpf_model.anatomy import INDEX
from hpf_retargeting import Retargeter, RetargetingParameters, RobotMap, load_robot
from hpf_retargeting.robot_map import SHIPPED_MAPS
from hpf_wearables import MotionSample, read_motion
from hpf_wearables.calibration import N_POSE

# Links whose origins are at the left shoulder, elbow, wrist, hip, knee and ankle.
JOINT_LINKS = {
    "icub": "l_shoulder_2 l_forearm l_wrist_1 l_hip_2 l_lower_leg l_ankle_1",
    "g1": "left_shoulder_roll_link left_elbow_link left_wrist_pitch_link "
    "left_hip_roll_link left_knee_link left_ankle_pitch_link",
    "talos": "arm_left_2_link arm_left_4_link arm_left_7_link "
    "leg_left_3_link leg_left_4_link leg_left_6_link",
    "romeo": "LShoulderYawLink LElbowYawLink l_wrist LHipPitchLink LKneePitchLink l_ankle",
    "human": "LeftUpperArm LeftForeArm LeftHand LeftUpperLeg LeftLowerLeg LeftFoot",
}
SOLES = {  # a link, and a point of the left sole in it
    "icub": ("l_foot", (0.03, -0.005, 0.0145)),
    "nao": ("l_sole", (0, 0, 0)),
    "atlas": ("l_foot", (0.04, 0, -0.07645)),
    "g1": ("left_ankle_roll_link", (0.035, 0, -0.035)),
    "talos": ("leg_left_6_link", (0, 0, -0.11)),
}


@pytest.fixture(scope="module", params=["kick_v3_240hz", "squat_walk_v4_30hz"])
def recording(data, request):
    return read_motion(data / "mvnx" / f"{request.param}.mvnx")


def link_poses(model, references, links):
    oracle = Oracle(model)
    placed = (
        oracle.place(r.base_position, r.base_orientation, r.joint_positions) for r in references
    )
    return (np.array(part) for part in zip(*(o.poses(links) for o in placed), strict=True))


def assert_within_limits(model, robot_map, joints, rate):
    lower, upper, speed = np.transpose([(j.lower, j.upper, j.speed_limit) for j in model.dofs])
    assert np.all((lower <= joints) & (joints <= upper))
    assert np.all(np.abs(np.diff(joints, axis=0)) * rate <= speed + 1e-6)
    for limit in robot_map.coupled_limits:
        sums = sum(c * joints[:, model.dof_index(n)] for n, c in limit.coefficients.items())
        assert limit.lower - 1e-6 <= sums.min()
        assert sums.max() <= (limit.upper or np.inf) + 1e-6


def limb_errors(name, model, references, person):
    """[degrees] between the left limbs' bones and the person's."""
    ours, _ = link_poses(model, references, JOINT_LINKS[name].split())
    theirs = person[:, [INDEX[link] for link in JOINT_LINKS["human"].split()]]
    in_a_limb = [0, 1, 3, 4]  # from the wrist to the hip is no bone
    bones = (rotations.normalised(np.diff(p, axis=1)[:, in_a_limb]) for p in (ours, theirs))
    return np.degrees(np.arccos(np.sum(np.multiply(*bones), axis=-1).clip(max=1)))


def assert_left_sole_is_planted(name, model, references, person, rate):
    link, point = SOLES[name]
    positions, orientations = link_poses(model, references, [link])
    sole = (positions + rotations.rotate(orientations, point))[:, 0]
    foot = person[:, INDEX["LeftFoot"]]
    standing = np.linalg.norm(np.diff(foot, axis=0), axis=1) * rate < 0.1
    standing &= (foot[:, 2] - person[:, INDEX["RightFoot"], 2])[1:] < 0.02
    assert sole[:, 2].min() > -0.005
    assert np.median(sole[1:][standing, 2]) < 0.002
    assert np.linalg.norm(np.diff(sole, axis=0)[standing], axis=1).mean() * rate < 0.02


def joints_of(retargeter, samples):
    return np.array([retargeter.step(sample).joint_positions for sample in samples])


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SHIPPED_MAPS, "romeo"])
def test_limits_feet_limbs_and_heading(data, recording, name):
    model, robot_map = robot(data, name, recording.skeleton)
    samples = list(recording.measured())
    references = list(map(Retargeter(model, robot_map, recording.skeleton).step, samples))
    joints = np.array([reference.joint_positions for reference in references])
    assert_within_limits(model, robot_map, joints, recording.rate)

    backwards = joints_of(Retargeter(model, robot_map, recording.skeleton), map(turned, samples))
    np.testing.assert_allclose(backwards, joints, atol=1e-3)

    person = recording[:].positions
    if name in JOINT_LINKS:
        errors = limb_errors(name, model, references, person)
        assert np.median(errors) < (0.3 if name == "human" else 10)
    if name in SOLES:
        assert_left_sole_is_planted(name, model, references, person, recording.rate)


def test_a_joint_that_cannot_keep_up_moves_at_its_speed_limit():
    model, robot_map = load_robot("human")
    links = {segment: link for segment, link in robot_map.links.items() if "Toe" not in segment}
    as_a_robot = RobotMap(links=links)
    retargeter = Retargeter(model, as_a_robot, SKELETON, RetargetingParameters(speed_limit=0.5))
    arms_out = np.tile(rotations.IDENTITY, (len(N_POSE), 1))
    joints = joints_of(retargeter, standing_still(1) + standing_still(10, arms_out)[1:])
    assert np.abs(np.diff(joints, axis=0)).max() * 60 == pytest.approx(0.5)


def test_a_coupled_limit_that_the_person_is_beyond_holds():
    model, robot_map = load_robot("g1")
    knees = {"left_knee_joint": 1, "right_knee_joint": 1}
    bent = dataclasses.replace(robot_map, coupled_limits=[{"coefficients": knees, "lower": 1.5}])
    free, held = (
        joints_of(Retargeter(model, m, SKELETON), standing_still(5)) for m in (robot_map, bent)
    )
    columns = [model.dof_index(knee) for knee in knees]
    assert free[:, columns].sum(axis=1).max() < 1
    np.testing.assert_allclose(held[:, columns].sum(axis=1), 1.5, atol=1e-6)


@pytest.mark.slow
def test_the_hands_scheme_brings_the_hands_to_their_goals(recording):
    errors = {}
    for scheme in ("orientation", "hands"):
        parameters = RetargetingParameters(scheme=scheme)
        retargeter = Retargeter(*load_robot("g1"), recording.skeleton, parameters)
        hand = retargeter.segments.index("LeftHand")
        misses = [
            (r.goals - r.frames)[hand, :3] for r in map(retargeter.step, recording.measured())
        ]
        errors[scheme] = np.linalg.norm(misses, axis=1).mean()
    assert errors["hands"] < min(0.02, errors["orientation"] / 1.5)


@pytest.mark.slow
def test_the_configuration_scheme_copies_the_knees_own_angle(recording):
    model, robot_map = load_robot("g1")
    orientations = recording[:].orientations
    thigh, shank = (orientations[:, INDEX[s]] for s in ("LeftUpperLeg", "LeftLowerLeg"))
    own = rotations.log(rotations.compose(rotations.inverse(thigh), shank))[:, 1]
    errors = {}
    for scheme in ("orientation", "configuration"):
        parameters = RetargetingParameters(scheme=scheme)
        retargeter = Retargeter(model, robot_map, recording.skeleton, parameters)
        knee = joints_of(retargeter, recording.measured())[:, model.dof_index("left_knee_joint")]
        errors[scheme] = np.std(knee - own)
    assert errors["configuration"] < min(0.05, errors["orientation"])


@pytest.mark.slow
def test_after_a_dropout_it_eases_on_from_where_it_was(data, recording):
    retargeter, samples = (
        Retargeter(*robot(data, "g1"), recording.skeleton),
        list(recording.measured()),
    )
    before = [retargeter.step(sample) for sample in samples[:20]][-1]
    later = map(turned, samples[len(samples) // 3 :])
    after = [retargeter.step(sample) for sample in later]
    assert np.abs(after[0].joint_positions - before.joint_positions).max() < 0.01
    assert np.abs(after[0].base_position - before.base_position).max() < 0.002
    assert (
        np.abs(
            rotations.difference(after[-1].base_orientation, turned(samples[-1]).orientations[0])
        ).max()
        < 0.3
    )


def test_conflicts_and_nan_are_named():
    (model, robot_map), skeleton = load_robot("g1"), Skeleton.from_height(1.75)
    with pytest.raises(InputError, match="not 23 finite poses"):
        Retargeter(model, robot_map, skeleton).step(
            MotionSample(0, skeleton.t_pose, N_POSE * np.nan)
        )
    impossible = [{"coefficients": {"left_knee_joint": 1, "right_knee_joint": 1}, "lower": 9}]
    retargeter = Retargeter(
        model, dataclasses.replace(robot_map, coupled_limits=impossible), skeleton
    )
    with pytest.raises(
        SolverError, match="limits of left_knee_joint; the limits of right_knee_joint"
    ):
        retargeter.step(MotionSample(0, skeleton.t_pose, N_POSE))
