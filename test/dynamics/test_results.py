"""What is read off the solved tree."""

import numpy as np
from dynamics.exact_samples import MODELS, exact_sample

from hpf_core import rotations
from hpf_dynamics import DynamicsEstimator, DynamicsParameters
from hpf_model import JOINTS


def test_effort_is_the_norm_of_a_joints_torques():
    sample, torques, _ = exact_sample(48, 2)
    owners = np.array([name.split("_")[0] for name in MODELS[48].dof_names])
    expected = [np.linalg.norm(torques[owners == joint]) for joint in JOINTS]
    result = DynamicsEstimator(MODELS[48]).step(sample)
    np.testing.assert_allclose(result.efforts, expected, atol=0.05)


def test_the_residual_is_what_no_contact_explains():
    sample, _, _ = exact_sample(66, 5, pushed=("RightFoot", "Pelvis"))
    unseen = rotations.rotate_wrench(sample.state.base_orientation, sample.wrenches.pop("Pelvis"))
    estimator = DynamicsEstimator(MODELS[66], DynamicsParameters(estimate_hand_loads=False))
    np.testing.assert_allclose(estimator.step(sample).residual_wrench, unseen, atol=0.01)
