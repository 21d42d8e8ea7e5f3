"""Seats, knees and hands are found, and a torque is then either right or empty."""

import numpy as np
import pytest
from dynamics.supported_poses import MODEL, POSES, WEIGHT, held_by, still

from hpf_dynamics import DynamicsEstimator
from hpf_dynamics.ground.supports.kinds import in_words
from hpf_model import JOINTS
from hpf_model.anatomy import HANDS, INDEX

RATE = 60
LEGS = {
    f"j{side}{joint}"
    for side in ("Left", "Right")
    for joint in ("Hip", "Knee", "Ankle", "BallFoot")
}
BACK = {"jL5S1", "jL4L3", "jL1T12", "jT9T8"}
NECK = {"jT1C7", "jC1Head"}


def empty_joints(result):
    return {joint for joint, effort in zip(JOINTS, result.efforts, strict=True) if np.isnan(effort)}


@pytest.mark.parametrize(
    ("name", "words", "empty"),
    [
        *((name, "", set()) for name in ("stand", "squat", "stoop", "lunge")),
        ("sit", "sits", LEGS),
        ("recline", "sits and leans back", LEGS | BACK),
        ("kneel", "kneels", LEGS),
        ("kneel on the right", "kneels", LEGS),
        ("all fours", "kneels and leans on something", set(JOINTS) - NECK),
        ("lean", "leans on something", set(JOINTS) - NECK),
        ("lie", "lies", set(JOINTS)),
    ],
)
def test_without_shoes_the_pose_tells(name, words, empty):
    result = DynamicsEstimator(MODEL).step(still(POSES[name]))
    assert in_words(result.other_support) == words
    assert empty_joints(result) == empty
    assert np.isnan(result.wrenches[INDEX["LeftFoot"]]).all() == bool(empty)


@pytest.mark.parametrize(
    ("name", "link", "loads", "empty"),
    [
        ("sit", "Pelvis", (0.1, 0.1), {"jLeftHip", "jRightHip"}),
        ("sit", "Pelvis", (0.0, 0.0), {"jLeftHip", "jRightHip"}),
        ("sit, bent over the feet", "Pelvis", (0.3, 0.3), {"jLeftHip", "jRightHip"}),
        ("kneel on the right", "RightLowerLeg", (0.35, 0.05), {"jRightKnee", "jRightAnkle"}),
    ],
)
def test_with_shoes_the_support_bears_the_rest(name, link, loads, empty):
    shoes, torques = held_by(link, POSES[name], WEIGHT * np.array(loads))
    estimator = DynamicsEstimator(MODEL)
    for frame in range(RATE):
        result = estimator.step(still(POSES[name], frame / RATE, shoes))
    assert empty_joints(result) == empty
    known = np.isfinite(result.torques)
    np.testing.assert_allclose(result.torques[known], torques[known], atol=0.05)
    assert result.wrenches[INDEX[link], 2] == pytest.approx(WEIGHT * (1 - sum(loads)), abs=0.5)
    np.testing.assert_allclose(result.wrenches[[INDEX[hand] for hand in HANDS]], 0, atol=0.5)


def test_a_squat_on_shoes_has_no_seat():
    shoes, _ = held_by("Pelvis", POSES["squat"], (WEIGHT / 2, WEIGHT / 2))
    assert not DynamicsEstimator(MODEL).step(still(POSES["squat"], 0.0, shoes)).other_support


def supports_through(*names):
    """At the end of half a second in each pose."""
    estimator = DynamicsEstimator(MODEL)
    poses = [POSES[name] for name in names for _ in range(RATE // 2)]
    results = [estimator.step(still(pose, frame / RATE)) for frame, pose in enumerate(poses)]
    return [in_words(result.other_support) for result in results[RATE // 2 - 1 :: RATE // 2]]


@pytest.mark.slow
def test_who_bends_over_the_feet_stays_seated_until_they_rise():
    bent = "sit, bent over the feet"
    assert supports_through(bent, "sit", bent, "stand") == ["", "sits", "sits", ""]


def test_one_odd_frame_is_no_support():
    estimator = DynamicsEstimator(MODEL)
    for frame, name in enumerate(["stand", "kneel", "stand"]):
        assert not estimator.step(still(POSES[name], frame / RATE)).other_support
