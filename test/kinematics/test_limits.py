"""Position, speed, coupled and mimic limits."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from kinematics.random_robots import SEEDS, UPRIGHT, pose_targets, random_robot

from hpf_kinematics import (
    CoupledLimit,
    DynamicalIK,
    KinematicsParameters,
    WholeBodyIK,
)
from hpf_model import SolverError, load_model
from hpf_wearables import MotionSample


@pytest.mark.slow
@given(SEEDS, st.sampled_from([DynamicalIK, WholeBodyIK]))
def test_every_limit_holds_whatever_the_targets(seed, kind):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    coupled = CoupledLimit(coefficients={"j1": 1.7, "j2": -1.0}, lower=0.1, upper=0.3)
    parameters = KinematicsParameters(speed_limit=2, coupled_limits=(coupled,), max_iterations=10)
    solver = kind(model, parameters, targets=pose_targets(model.links))
    count = len(model.links)
    samples = (
        MotionSample(frame / 50, random.normal(size=(count, 3)), random.normal(size=(count, 4)))
        for frame in range(8)
    )
    path = np.array([solver.step(sample).joint_positions for sample in samples])
    assert np.all(np.abs(path) <= [joint.upper for joint in model.dofs])
    assert np.abs(np.diff(path, axis=0)).max() <= 2 / 50 + 1e-9
    sums = 1.7 * path[:, model.dof_index("j1")] - path[:, model.dof_index("j2")]
    assert np.all(np.abs(sums - 0.2) <= 0.1 + 1e-7)


def test_mimic_joints_follow_their_leaders(data):
    model = load_model(data / "urdf" / "nao.urdf")
    links = ["torso", "LThigh", "RThigh", "l_wrist"]
    solver = DynamicalIK(model, targets=pose_targets(links, 0))
    goals = np.random.default_rng(0).normal(size=(5, 4, 4))
    samples = (MotionSample(frame / 10, np.zeros((4, 3)), goal) for frame, goal in enumerate(goals))
    path = np.array([solver.step(sample).joint_positions for sample in samples])
    joints = dict(zip(model.dof_names, path.T, strict=True))
    mimics = {joint.name: joint.mimic for joint in model.dofs if joint.mimic}
    assert max(np.ptp(joints[name]) for name in mimics) > 0.1
    for name, mimic in mimics.items():
        expected = mimic.multiplier * joints[mimic.joint] + mimic.offset
        np.testing.assert_allclose(joints[name], expected, atol=1e-6)


def test_conflicting_limits_are_named():
    model = random_robot(np.random.default_rng(0))
    coupled = CoupledLimit(coefficients={"j1": 1, "j2": 1}, lower=2)
    parameters = KinematicsParameters(coupled_limits=(coupled,))
    solver = DynamicalIK(model, parameters, targets=pose_targets(["l2"]))
    with pytest.raises(SolverError, match=r"limits of j1; the limits of j2; the coupled limit 2"):
        solver.step(MotionSample(0.0, np.zeros((1, 3)), UPRIGHT[None]))
