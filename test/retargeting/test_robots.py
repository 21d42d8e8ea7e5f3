"""Retargeted motion, judged by Pinocchio on the robot's own URDF."""

import dataclasses

import numpy as np
import pytest
from browser import browser, visit  # noqa: F401
from oracle import Oracle
from results import summary, table

from hpf_core import rotations
from hpf_core.yaml_file import parse_parameters
from hpf_model import InputError, Skeleton, SolverError, load_model
from hpf_model.anatomy import INDEX
from hpf_model.robots import robot_path
from hpf_retargeting import Retargeter, RetargetingParameters, RobotMap, load_robot
from hpf_retargeting.arms import from_axis
from hpf_retargeting.robot_map import SHIPPED_MAPS
from hpf_retargeting.suggestion import suggest_map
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


def robot(data, name, skeleton=None):
    if name == "romeo":
        model = load_model(robot_path(name))
        return model, parse_parameters(RobotMap, suggest_map(model))
    urdf = str(data / "urdf" / f"{name}.urdf") if name in ("nao", "atlas") else None
    return load_robot(name, urdf=urdf, skeleton=skeleton)


def link_poses(model, references, links):
    oracle = Oracle(model)
    placed = (
        oracle.place(r.base_position, r.base_orientation, r.joint_positions) for r in references
    )
    return (np.array(part) for part in zip(*(o.poses(links) for o in placed), strict=True))


def turned(sample):
    half = rotations.exp([0, 0, np.pi])
    poses = rotations.rotate(half, sample.positions), rotations.compose(half, sample.orientations)
    return MotionSample(sample.time, *poses)


@pytest.mark.parametrize("name", [*SHIPPED_MAPS, "romeo"])
def test_limits_feet_limbs_and_heading(data, recording, name):
    (model, robot_map), samples = robot(data, name, recording.skeleton), list(recording.measured())
    references = list(map(Retargeter(model, robot_map, recording.skeleton).step, samples))
    joints = np.array([reference.joint_positions for reference in references])
    lower, upper, speed = np.transpose([(j.lower, j.upper, j.speed_limit) for j in model.dofs])
    assert np.all((lower <= joints) & (joints <= upper))
    assert np.all(np.abs(np.diff(joints, axis=0)) * recording.rate <= speed + 1e-6)
    for limit in robot_map.coupled_limits:
        sums = sum(c * joints[:, model.dof_index(n)] for n, c in limit.coefficients.items())
        assert limit.lower - 1e-6 <= sums.min() <= sums.max() <= (limit.upper or np.inf) + 1e-6

    again = Retargeter(model, robot_map, recording.skeleton)
    backwards = [again.step(turned(sample)).joint_positions for sample in samples]
    np.testing.assert_allclose(backwards, joints, atol=1e-3)

    person = recording[:].positions
    if name in JOINT_LINKS:
        ours, _ = link_poses(model, references, JOINT_LINKS[name].split())
        theirs = person[:, [INDEX[link] for link in JOINT_LINKS["human"].split()]]
        bones = (rotations.normalised(np.diff(p, axis=1)[:, [0, 1, 3, 4]]) for p in (ours, theirs))
        errors = np.degrees(np.arccos(np.sum(np.multiply(*bones), axis=-1).clip(max=1)))
        assert np.median(errors) < (0.3 if name == "human" else 10)
    if name in SOLES:
        positions, orientations = link_poses(model, references, SOLES[name][:1])
        sole = (positions + rotations.rotate(orientations, SOLES[name][1]))[:, 0]
        foot = person[:, INDEX["LeftFoot"]]
        standing = np.linalg.norm(np.diff(foot, axis=0), axis=1) * recording.rate < 0.1
        standing &= (foot[:, 2] - person[:, INDEX["RightFoot"], 2])[1:] < 0.02
        assert sole[:, 2].min() > -0.005
        assert np.median(sole[1:][standing, 2]) < 0.002
        assert (
            np.linalg.norm(np.diff(sole, axis=0)[standing], axis=1).mean() * recording.rate < 0.02
        )


@pytest.mark.parametrize("name", ["icub", "g1", "talos", "nao", "atlas", "baxter"])
def test_a_suggested_map_has_the_joints_of_the_shipped_one(data, name):
    (model, shipped), skeleton = robot(data, name), Skeleton.from_height(1.7)
    suggested = parse_parameters(RobotMap, suggest_map(model))
    theirs, ours = (Retargeter(model, m, skeleton).body.frames for m in (shipped, suggested))
    assert suggested.fixed_base == shipped.fixed_base
    for segment in theirs.keys() - {"Head", "Pelvis", "T8"}:
        np.testing.assert_allclose(ours[segment].position, theirs[segment].position, atol=0.03)


def test_computed_offsets_are_the_thesiss_hand_made_ones(data):
    body = Retargeter(*robot(data, "icub"), Skeleton.from_height(1.7)).body
    for segment, degrees in (
        ("Pelvis", (0, 0, 180)),
        ("T8", (-90, -90, 0)),
        ("LeftFoot", (180, 0, 0)),
    ):
        by_hand = rotations.from_rpy(np.radians(degrees))
        assert np.abs(rotations.difference(body.in_link(segment)[1], by_hand)).max() < 0.01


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


def test_a_reset_of_the_suits_origin_does_not_move_the_robot(data):
    skeleton = Skeleton.from_height(1.75)
    retargeter = Retargeter(*robot(data, "g1"), skeleton)
    references = [
        retargeter.step(MotionSample(n / 60, skeleton.t_pose + [2.0 * (n > 30), 0, 0], N_POSE))
        for n in range(90)
    ]
    assert np.ptp([reference.base_position for reference in references[20:]], axis=0).max() < 1e-3


def test_a_hand_is_kept_out_of_the_trunk(data):
    skeleton, pose = Skeleton.from_height(1.75), N_POSE.copy()
    arm = slice(INDEX["LeftForeArm"], INDEX["LeftHand"] + 1)
    pose[arm] = rotations.exp([0, 0, np.pi + 0.15])  # through the belly
    distances = []
    for avoid in (False, True):
        parameters = RetargetingParameters(avoid_collisions=avoid)
        retargeter = Retargeter(*robot(data, "g1"), skeleton, parameters)
        frames = [retargeter.step(MotionSample(n / 60, skeleton.t_pose, pose)) for n in range(60)][
            -1
        ].frames
        hand, *trunk = (
            frames[retargeter.segments.index(s), :3] for s in ("LeftHand", "Pelvis", "T8")
        )
        fingers = hand + 0.5 * (hand - frames[retargeter.segments.index("LeftForeArm"), :3])
        distances.append(min(np.linalg.norm(from_axis(p, *trunk)) for p in (hand, fingers)))
    assert distances[0] < 0.09 < 0.1 < distances[1]  # [m] from the spine


def test_the_other_two_schemes(data, recording):
    samples, errors = list(recording.measured()), {}
    for scheme in ("orientation", "hands", "configuration"):
        parameters = RetargetingParameters(scheme=scheme)
        retargeter = Retargeter(*robot(data, "g1"), recording.skeleton, parameters)
        references, hand = (
            list(map(retargeter.step, samples)),
            retargeter.segments.index("LeftHand"),
        )
        errors[scheme] = np.mean(
            [np.linalg.norm((r.goals - r.frames)[hand, :3]) for r in references]
        )
    assert errors["hands"] < min(0.02, errors["orientation"] / 1.5)
    model = retargeter.body.pose.model
    knee = [
        reference.joint_positions[model.dof_index("left_knee_joint")] for reference in references
    ]
    thigh, shank = (
        recording[:].orientations[:, INDEX[s]] for s in ("LeftUpperLeg", "LeftLowerLeg")
    )
    own = rotations.log(rotations.compose(rotations.inverse(thigh), shank))[:, 1]
    assert np.std(knee - own) < 0.05


def test_conflicts_and_nan_are_named(data):
    (model, robot_map), skeleton = robot(data, "g1"), Skeleton.from_height(1.75)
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


def test_the_command_from_a_suggested_map_to_a_report(run_hpf, data, tmp_path, visit):  # noqa: F811
    urdf = "package://example-robot-data/robots/romeo_description/urdf/romeo_small.urdf"
    (tmp_path / "map.yaml").write_text(
        text := run_hpf("retarget", "--robot", urdf, "--suggest-map")[1]
    )
    command = (
        "retarget",
        data / "mvnx" / "kick_v3_240hz.mvnx",
        "--out",
        tmp_path,
        "--force",
        "--robot",
    )
    assert run_hpf(*command, urdf, "--map", tmp_path / "map.yaml")[0] == 0
    arrays, angles = np.load(tmp_path / "motion.npz"), table(tmp_path / "joint_angles.csv")
    assert angles.dtype.names[8:] == tuple(arrays["joint_names"])
    np.testing.assert_allclose(angles["base_z"], arrays["base_position"][:, 2], atol=1e-6)
    page = visit(tmp_path / "report.html")
    assert f"{summary(tmp_path)['direction_median_deg']:.1f}°" in page.inner_text("body")
    assert "LKneePitch" in page.inner_text("body")

    assert run_hpf(*command, "baxter")[0] == 0
    assert table(tmp_path / "joint_angles.csv").dtype.names[:2] == ("time", "head_pan")
    (tmp_path / "map.yaml").write_text(text.replace("l_wrist", "l_wirst"))
    status, _, errors = run_hpf(*command, urdf, "--map", tmp_path / "map.yaml")
    assert status == 2
    assert (
        "map.yaml, links.LeftHand: the model has no link 'l_wirst'. Did you mean 'l_wrist'"
        in errors
    )
    assert "Give --urdf" in run_hpf(*command, "nao")[2]
