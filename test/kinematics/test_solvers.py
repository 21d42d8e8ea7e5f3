"""Position and orientation targets on any tree, against Pinocchio."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from kinematics.random_robots import SEEDS, UPRIGHT, pose_targets, random_robot
from oracle import BASE_COLUMNS, Oracle
from scipy.spatial.transform import Rotation

from hpf_kinematics import (
    DynamicalIK,
    KinematicsParameters,
    WholeBodyIK,
)
from hpf_wearables import MotionSample


@given(SEEDS, st.sampled_from([DynamicalIK, WholeBodyIK]), st.booleans())
def test_reachable_poses_and_their_velocities_are_tracked(seed, kind, floating):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    oracle = Oracle(model)
    links = list(model.links)
    solver = kind(model, targets=pose_targets(links), floating_base=floating)
    base = (random.normal(size=3), Rotation.random(random_state=seed).as_quat())
    start, rates = random.uniform(-0.4, 0.4, (2, len(model.dofs)))
    # A velocity comes from the last sample's Jacobian, so its error grows with the period.
    for time in np.arange(5) / 1000:
        oracle.place(*(base if floating else (np.zeros(3), UPRIGHT)), start + time * rates)
        twists = np.array([oracle.jacobian(link)[:, BASE_COLUMNS:] @ rates for link in links])
        state = solver.step(MotionSample(time, *oracle.poses(links), *np.hsplit(twists, 2)))
        np.testing.assert_allclose(state.joint_positions, start + time * rates, atol=5e-4)
        np.testing.assert_allclose(state.joint_velocities, rates, atol=2e-3)


def test_a_low_gain_lets_an_error_decay_exponentially():
    model = random_robot(np.random.default_rng(0))
    oracle = Oracle(model)
    links = list(model.links)
    still = np.zeros((len(links), 3))
    solver = DynamicalIK(model, KinematicsParameters(gain=5), targets=pose_targets(links))
    for frame in range(21):
        poses = oracle.place([0.1 * (frame > 0), 0, 0], UPRIGHT, 0.0).poses(links)
        state = solver.step(MotionSample(frame / 100, *poses, still, still))
    assert state.position_errors[0] == pytest.approx(0.1 * np.exp(-5 * 0.2), rel=1e-3)
