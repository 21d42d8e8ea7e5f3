"""Which foot bears the body, against force plates."""

import dataclasses
import json

import numpy as np
import pytest
from dynamics.ground.test_prediction import predicted
from results import columns, rms

from hpf_core.arrays import GRAVITY
from hpf_core.kernels.spatial import Z
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import human_model
from hpf_model.anatomy import INDEX
from hpf_wearables import read_motion

STAIRS = "stairdown_falisse_s1"


def trial(data, name):
    """The model, the samples, and each foot's measured vertical force [N]."""
    folder = data / "trials" / name
    recording = read_motion(folder / "motion.mvnx")
    mass = json.loads((folder / "trial.json").read_text())["mass_kg"]
    forces = columns(folder / "reference_forces.csv", ["LeftFoot_fz", "RightFoot_fz"])
    return human_model(recording.skeleton, mass), list(recording.samples()), forces


def backwards(samples):
    """Time reversed, which changes no force."""
    return [
        dataclasses.replace(
            sample,
            time=samples[-1].time - sample.time,
            linear_velocities=-sample.linear_velocities,
            angular_velocities=-sample.angular_velocities,
        )
        for sample in reversed(samples)
    ]


def test_a_foot_that_reaches_for_the_step_below_bears_nothing(data):
    model, samples, measured = trial(data, STAIRS)
    forces = predicted(model, samples)[..., Z]
    weight = model.mass * GRAVITY
    assert rms(forces - measured) < 0.05 * weight
    assert rms(forces[measured < 5]) < 0.02 * weight


def test_a_foot_on_the_step_above_takes_the_load(data):
    model, samples, measured = trial(data, STAIRS)
    forces = predicted(model, backwards(samples))[::-1, :, Z]
    assert rms(forces - measured) < 0.08 * model.mass * GRAVITY


@pytest.mark.parametrize("name", ["walksway_opencap_s4", "run3_hamner_s08", STAIRS])
@pytest.mark.slow
def test_a_recording_may_start_anywhere_in_the_stride(data, name):
    """In mid swing the moving foot can be the lower one, and must not be taken for the ground."""
    model, samples, measured = trial(data, name)
    for start in range(0, 80, 4):
        rows = slice(start, start + 35)
        errors = predicted(model, samples[rows])[..., Z] - measured[rows]
        assert rms(errors[3:]) < 0.15 * model.mass * GRAVITY


def test_a_leg_that_is_held_up_is_not_on_a_step(data):
    recording = read_motion(data / "mvnx" / "squat_walk_v4_30hz.mvnx")
    samples = list(recording.samples())
    forces = predicted(human_model(recording.skeleton, 70), samples)[..., Z]
    heights = np.array([sample.positions[:, Z] for sample in samples])
    ankles = heights[:, [INDEX["LeftFoot"], INDEX["RightFoot"]]]
    toes = heights[:, [INDEX["LeftToe"], INDEX["RightToe"]]]
    raised = np.minimum(ankles - ankles[:, ::-1], toes - toes[:, ::-1]) > 0.1
    assert raised.sum() > 100
    assert forces[raised].max() < 0.02 * 70 * GRAVITY


@pytest.mark.parametrize("name", ["squatasym_opencap_s4", "walk_rajagopal_s1", STAIRS])
def test_the_doubt_about_the_share_is_about_as_large_as_its_error(data, name):
    model, samples, measured = trial(data, name)
    kinematics, dynamics = DynamicalIK(model), DynamicsEstimator(model)
    predictor = dynamics._work.predictor[0]
    errors, stds = [], []
    for sample, (left, right) in zip(samples, measured, strict=True):
        dynamics.step(DynamicsSample(kinematics.step(sample), sample, {}))
        forces = predictor["wrenches"][:, Z]
        errors.append(forces[0] - forces.sum() * left / (left + right))
        stds.append(predictor["share_stds"][0])
    assert 0.4 < rms(np.array(errors)) / rms(np.array(stds)) < 2.5
