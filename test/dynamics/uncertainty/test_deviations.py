"""The torques' standard deviations follow their causes."""

import numpy as np
import pytest
from dynamics.exact_samples import MODELS, exact_sample
from results import rms, table

import hpf
from benchmarks import people
from hpf_dynamics import DynamicsEstimator, DynamicsParameters

HIP = "jRightHip_roty"
POSTERIOR_ONLY = {"dynamics": {"posterior_only": True}}


@pytest.fixture
def walk(data):
    def estimate(**keywords):
        folder = data / "walk"
        return hpf.estimate(folder / "motion.mvnx", folder / "shoes.csv", mass=72.6, **keywords)

    return estimate


def test_noisier_shoes_widen_the_legs_uncertainty():
    sample, _, _ = exact_sample(66, 3)
    knee = MODELS[66].dof_index("jLeftKnee_roty")
    usual, noisy = (
        DynamicsEstimator(MODELS[66], parameters).step(sample).torque_stds[knee]
        for parameters in (None, DynamicsParameters(wrench_variances=(40_000,) * 6))
    )
    assert noisy > 2 * usual


@pytest.mark.slow
@pytest.mark.parametrize("mode", people.MODES)
def test_opensim_is_within_two_deviations_that_are_no_wider_than_need_be(data, mode):
    scores = [people.score(trial, mode) for trial in people.trial_folders(data)]
    assert np.median([score.covered for score in scores]) >= 90
    assert np.median([score.width for score in scores]) < 2


@pytest.mark.parametrize(
    ("name", "mode"), [("run_bmclab_s1", "measured"), ("walk_opencap_s4", "predicted")]
)
def test_the_posterior_alone_is_too_sure(data, name, mode):
    trial = data / "trials" / name
    assert people.score(trial, mode, config=POSTERIOR_ONLY).covered < 75
    assert people.score(trial, mode).covered > 85


def test_late_forces_widen_the_deviations_with_the_error(walk, data):
    reference = table(data / "walk" / "reference_torques.csv")
    right, late = walk(), walk(time_offset=-0.05)
    inner = slice(10, -10)
    true = np.interp(late.torques["time"], reference["time"], reference[HIP])
    error = rms((late.torques[HIP] - true)[inner])
    deviation = rms(late.torque_stds[HIP][inner])
    assert deviation > 2 * rms(right.torque_stds[HIP][inner])
    assert deviation > error / 2


def test_the_ends_and_a_causal_filter_are_less_sure(walk):
    offline = walk().torque_stds[HIP]
    assert min(offline[0], offline[-1]) > 2 * np.median(offline)
    waiting, at_once = (
        np.nanmedian(walk(config={"filter": {"causal": True, "look_ahead": wait}}).torque_stds[HIP])
        for wait in (0.05, 0.0)
    )
    assert at_once > 1.3 * waiting


def test_a_quiet_stand_on_predicted_forces_is_known_to_a_few_newton_metres(cases):
    deviations = hpf.estimate(cases / "seated-trunk" / "stand.mvnx.gz", mass=70).torque_stds
    assert 2 < np.median(deviations[HIP]) < 15
    assert 2 < np.median(deviations["jL5S1_roty"]) < 8  # a centimetre of the upper body's weight
