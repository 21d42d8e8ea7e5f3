"""Recordings of partial suits."""

import numpy as np
import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import rms, summary, table

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_dynamics.checks.untracked import SuitWatch, find_untracked, not_tracked
from hpf_model import JOINTS, SEGMENTS
from hpf_model.anatomy import PARENTS
from hpf_model.body_parts import ARMS, HEAD, LEGS, UPPER_BODY, beyond
from hpf_wearables import read_motion
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.samples import Motion

HANDS = frozenset({"LeftHand", "RightHand"})
LEFT_ARM = beyond("LeftShoulder")
LEFT_LEG = beyond("LeftUpperLeg")


@pytest.mark.parametrize("file", ["mvnx/upper_body_v4_60hz.mvnx", "exports/upper_body_60hz.bvh"])
def test_an_upper_body_gets_no_leg_torques(estimated, data, file):
    out = estimated(data / file, "--mass", 70)
    torques = table(out / "joint_torques.csv")
    for name in torques.dtype.names[1:]:
        is_leg = any(joint in name for joint in ("Hip", "Knee", "Ankle", "BallFoot"))
        assert np.all(np.isnan(torques[name]) == is_leg)
    assert np.isnan(table(out / "wrenches.csv")["LeftFoot_fz"]).all()
    assert "legs were not tracked" in " ".join(summary(out)["warnings"])


def test_forces_for_an_upper_body_are_said_to_be_unused(estimated, data, tmp_path):
    (tmp_path / "shoes.csv").write_text(standing_shoes())
    out = estimated(data / "mvnx" / "upper_body_v4_60hz.mvnx", "--forces", tmp_path / "shoes.csv")
    warnings = " ".join(summary(out)["warnings"])
    assert "forces were not used" in warnings
    assert "give --mass" in warnings


def test_legs_that_stand_perfectly_still_are_tracked(estimated, tmp_path):
    motion = poses_of(swaying(60, size=0))
    nod = np.outer(0.2 * np.sin(2 * motion.time), [0, 1, 0])
    motion.orientations[:, SEGMENTS.index("Head")] = rotations.exp(nod)
    write_mvnx(tmp_path / "motion.mvnx", SKELETON, motion, 60)
    (tmp_path / "shoes.csv").write_text(standing_shoes())
    out = estimated(tmp_path / "motion.mvnx", "--forces", tmp_path / "shoes.csv")
    assert summary(out)["forces"] == "measured"
    assert table(out / "wrenches.csv")["LeftFoot_fz"] == pytest.approx(35 * GRAVITY, abs=2)


def partial(recording, *parts):
    """The recording's poses as MVN gives them with no sensors on `parts`: straight and fixed."""
    motion = recording.poses(slice(0, 300))
    positions, orientations = motion.positions.copy(), motion.orientations.copy()
    for index, parent in enumerate(PARENTS):
        if any(SEGMENTS[index] in part for part in parts):
            orientations[:, index] = orientations[:, parent]
            offset = rotations.rotate(orientations[:, parent], recording.skeleton.offsets[index])
            positions[:, index] = positions[:, parent] + offset
    return Motion(motion.time, positions, orientations)


def watched(orientations):
    """Every verdict, a frame at a time."""
    watch = SuitWatch()
    verdicts = []
    for frame in orientations:
        watch.add(frame)
        verdicts.append(watch.untracked)
    return verdicts


def empty_joints(folder):
    """The segments whose joints have no result, after checking that the tables agree."""
    efforts = table(folder / "joint_efforts.csv")
    empty = {joint for joint in JOINTS if np.isnan(efforts[joint]).all()}
    for name in ("joint_torques.csv", "joint_torques_std.csv"):
        torques = table(folder / name)
        for dof in torques.dtype.names[1:]:
            assert np.all(np.isnan(torques[dof]) == (dof.rpartition("_")[0] in empty))
    assert summary(folder)["ergonomics"]["joints"].keys() == set(JOINTS) - empty
    return {SEGMENTS[JOINTS.index(joint) + 1] for joint in empty}


@pytest.fixture(scope="module")
def kick(data):
    return read_motion(data / "mvnx" / "kick_v3_240hz.mvnx")


@pytest.mark.parametrize(
    ("untracked", "words"),
    [
        (HANDS, "the hands were"),
        (LEGS | HANDS, "the hands and the legs were"),
        (HEAD | ARMS, "the head and the arms were"),
        (HEAD | ARMS | LEGS, "the head, the arms and the legs were"),
        (LEFT_ARM, "the left arm was"),
        (LEFT_ARM | LEFT_LEG, "the left arm and the left leg were"),
    ],
)
def test_the_motion_shows_what_is_not_tracked(kick, untracked, words):
    assert watched(partial(kick, untracked).orientations)[-1] == untracked
    assert not_tracked(untracked) == f"{words} not tracked"


def test_a_spine_that_only_follows_the_hips_is_not_tracked(cases):
    orientations = read_motion(cases / "lower-body-walk" / "walk.mvnx")[:].orientations
    assert set(watched(orientations)[5:]) == {UPPER_BODY}


@pytest.mark.slow
def test_whole_bodies_never_look_partial(data, cases):
    """Optical models lock the neck, the wrists or the arms, and poses lock everything."""
    files = [
        *data.glob("trials/*/motion.mvnx"),
        *data.glob("lifts/*/motion_planted_legs.mvnx"),
        *(data / name / "motion.mvnx" for name in ("walk", "stand", "lean")),
        *cases.glob("seated-trunk/*.gz"),
    ]
    assert len(files) > 20
    for file in files:
        recording = read_motion(file)
        assert not find_untracked(recording), file
        assert not any(watched(recording.poses(slice(0, 30)).orientations)), file


def test_a_calibration_does_not_thaw_a_frozen_joint(kick):
    orientations = partial(kick, HANDS).orientations
    turns = rotations.exp(np.random.default_rng(0).normal(0, 0.1, (len(SEGMENTS), 3)))
    watch = SuitWatch()
    watch.add(orientations[:150])
    watch.restart()
    watch.add(rotations.compose(orientations[150:], turns))
    assert watch.untracked == HANDS


def test_the_lower_body_walk_has_a_walker_s_torques(estimated, cases):
    out = estimated(cases / "lower-body-walk" / "walk.mvnx", "--mass", 70)
    assert empty_joints(out) == UPPER_BODY
    efforts = table(out / "joint_efforts.csv")
    for joint in ("jLeftHip", "jRightHip", "jLeftKnee", "jRightKnee"):
        assert 40 < efforts[joint].max() < 130
    wrenches = table(out / "wrenches.csv")
    assert np.isnan(wrenches["LeftHand_fz"]).all()
    vertical = wrenches["LeftFoot_fz"] + wrenches["RightFoot_fz"]
    assert vertical.mean() == pytest.approx(70 * GRAVITY, rel=0.05)
    (finding,) = summary(out)["findings"]
    assert finding["code"] == "untracked"
    assert "The trunk, the head and the arms were not tracked" in finding["message"]


def declared(data, tmp_path, configuration):
    """The optical walk, whose motion shows nothing, under another name."""
    text = (data / "walk" / "motion.mvnx").read_text()
    (path := tmp_path / "motion.mvnx").write_text(text.replace("FullBody", configuration))
    return path


@pytest.mark.parametrize(
    ("configuration", "empty"),
    [
        ("FullBodyNoHands", HANDS),
        ("LowerBody", UPPER_BODY),
        ("LowerBodyPlus", HEAD | ARMS),
        ("UpperBodyNoHands", LEGS | HANDS),
        ("PelvisSternum", HEAD | ARMS | LEGS),
    ],
)
def test_a_declared_suit_leaves_its_parts_empty(estimated, data, tmp_path, configuration, empty):
    forces = "--forces", data / "walk" / "shoes.csv", "--mass", 72.6
    out = estimated(declared(data, tmp_path, configuration), *forces)
    assert empty_joints(out) == empty
    assert {finding["code"] for finding in summary(out)["findings"]} == {"untracked"}
    hand_is_empty = np.isnan(table(out / "wrenches.csv")["LeftHand_fz"]).all()
    assert hand_is_empty == (empty >= ARMS)


def test_measured_forces_give_the_legs_torques_without_a_trunk(estimated, data, tmp_path):
    forces = "--forces", data / "walk" / "shoes.csv", "--mass", 72.6
    whole = table(estimated(data / "walk" / "motion.mvnx", *forces) / "joint_torques.csv")
    lower = table(estimated(declared(data, tmp_path, "LowerBody"), *forces) / "joint_torques.csv")
    for dof in ("jRightHip_roty", "jLeftHip_rotx", "jRightKnee_roty"):
        assert rms(lower[dof] - whole[dof]) < 3


def test_a_single_sensor_gives_no_torques(estimated, data, tmp_path):
    out = estimated(declared(data, tmp_path, "SingleDevice"), "--mass", 70)
    assert not (out / "joint_torques.csv").exists()
    assert "there are no torques" in summary(out)["warnings"][0]


@pytest.mark.slow
def test_a_bag_keeps_what_was_declared(estimated, run_hpf, data, tmp_path):
    motion = declared(data, tmp_path, "LowerBodyPlus")
    assert run_hpf("convert", motion, "--mass", 70, "--out", tmp_path / "bag")[0] == 0
    assert empty_joints(estimated(tmp_path / "bag")) == HEAD | ARMS


@pytest.mark.slow
def test_the_synthetic_person_is_whole(run_hpf, tmp_path):
    assert run_hpf("demo", "--out", tmp_path / "demo")[0] == 0
    for file in (motions := list(tmp_path.rglob("*.mvnx"))):
        assert not find_untracked(read_motion(file))
    assert motions
