"""The same model, measurements and covariances give the same posterior as the thesis's solver."""

import dataclasses

import numpy as np
import pytest

from benchmarks.peers.idyntree_map import IDynTreeMap
from benchmarks.trials import SECOND_TASK_ONLY, on_made_up_shoes, tracked_segments
from hpf_dynamics import DynamicsEstimator
from hpf_model import human_model, load_model
from hpf_wearables import read_motion

pytestmark = pytest.mark.slow

OTHER_COVARIANCES = dataclasses.replace(
    SECOND_TASK_ONLY,
    linear_acceleration_variance=0.01,
    angular_acceleration_variance=30.0,
    accelerometer_variance=0.1,
    wrench_variances=(50, 20, 100, 3, 9, 1),
    balance_force_error=0.5,
    balance_moment_error=0.2,
    prior_variance=1e6,
)


@pytest.fixture(scope="module")
def kick(data):
    return read_motion(data / "mvnx" / "kick_v3_240hz.mvnx")


@pytest.mark.parametrize("parameters", [SECOND_TASK_ONLY, OTHER_COVARIANCES], ids=["own", "other"])
@pytest.mark.parametrize("kind", [66, 48, "humanSubject01_66dof", "humanSubject01_48dof"])
def test_torques_agree(data, kick, kind, parameters):
    if isinstance(kind, int):
        model = human_model(kick.skeleton, 70, dof=kind)
    else:
        model = load_model(data / "urdf" / f"{kind}.urdf")
    samples = on_made_up_shoes(model, kick.samples())[::20]
    peer = IDynTreeMap(model, parameters, accelerometers=tracked_segments(samples[0].motion))
    estimator = DynamicsEstimator(model, parameters)
    ours = np.array([estimator.step(sample).torques for sample in samples])
    theirs = np.array([peer.solve(peer.inputs(sample)) for sample in samples])
    assert np.abs(theirs).max() > 50
    assert np.abs(ours - theirs).max() < 0.1


def test_standard_deviations_agree(kick):
    model = human_model(kick.skeleton, 70)
    sample = on_made_up_shoes(model, kick.samples())[len(kick) // 2]
    peer = IDynTreeMap(model, SECOND_TASK_ONLY, accelerometers=tracked_segments(sample.motion))
    ours = DynamicsEstimator(model, SECOND_TASK_ONLY).step(sample).torque_stds
    np.testing.assert_allclose(ours, peer.torque_stds(peer.inputs(sample)), atol=0.02, rtol=0.01)
