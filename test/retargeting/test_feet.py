"""When a foot is planted, and where it goes, for feet that move in plain ways."""

import numpy as np
import pytest
from motions import SKELETON
from scipy.spatial.transform import Rotation

from hpf_model.anatomy import INDEX
from hpf_retargeting import Retargeter, load_robot
from hpf_retargeting.feet import FOOT, sole_height
from hpf_retargeting.limbs import LEFT_LEG, limb_length
from hpf_wearables import MotionSample
from hpf_wearables.calibration import N_POSE

RATE = 60
LEFT_FOOT = [INDEX["LeftFoot"], INDEX["LeftToe"]]
EVERYTHING = slice(None)


def follow(segments, shifts):
    """Move the person's `segments`. Gives contacts, the left foot's goals, and the legs' ratio."""
    retargeter = Retargeter(*load_robot("g1"), SKELETON)
    references = []
    for frame, shift in enumerate(shifts):
        positions = SKELETON.t_pose.copy()
        positions[segments] += shift
        references.append(retargeter.step(MotionSample(frame / RATE, positions, N_POSE)))
    contacts = np.array([reference.contacts for reference in references])
    goals = np.array([r.goals[retargeter.body.row("LeftFoot"), :3] for r in references])
    return contacts, goals, retargeter.body.limb_length(LEFT_LEG) / limb_length(SKELETON, LEFT_LEG)


def test_a_soles_height_is_its_lowest_corners():
    (foot,) = np.zeros(1, FOOT)
    foot["corners"] = np.random.default_rng(0).normal(size=(4, 3))
    for turn in map(Rotation.from_rotvec, np.random.default_rng(1).normal(size=(10, 3))):
        found = sole_height(foot, np.array([1.0, 2.0, 3.0, *turn.as_quat()]))
        assert found == pytest.approx(3 + turn.apply(foot["corners"])[:, 2].min())


def test_a_raised_foot_is_released_held_at_the_scaled_height_and_planted_again():
    heights = np.interp(np.arange(180), [10, 30, 90, 110], [0, 0.2, 0.2, 0])
    contacts, goals, scale = follow(LEFT_FOOT, np.outer(heights, [0, 0, 1]))
    assert contacts[[5, 85, -1]].tolist() == [[True, True], [False, True], [True, True]]
    assert goals[85, 2] - goals[5, 2] == pytest.approx(0.2 * scale, abs=1e-4)
    assert goals[-1, 2] == pytest.approx(goals[5, 2], abs=1e-4)
    assert np.abs(np.diff(goals, axis=0)).max() < 0.01  # no faster than the person's


def test_a_creeping_foot_stays_planted_for_ten_centimetres():
    distances = 0.09 * np.arange(80) / RATE
    contacts, goals, _ = follow(EVERYTHING, np.outer(distances, [1, 0, 0]))
    released = np.flatnonzero(~contacts[:, 0])[0]
    assert distances[released] == pytest.approx(0.1, abs=0.002)
    assert np.ptp(goals[:released], axis=0).max() < 1e-12


def test_no_foot_is_planted_at_the_top_of_a_jump():
    time = np.arange(70) / RATE - 0.5
    heights = np.maximum(0.3 - 9.81 / 2 * time**2, 0)
    contacts, _, _ = follow(EVERYTHING, np.outer(heights, [0, 0, 1]))
    assert not contacts[heights > 0.1].any()
    assert contacts[[0, -1]].all()
