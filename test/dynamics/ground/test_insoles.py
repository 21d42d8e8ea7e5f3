"""Feet whose wrench is measured in part."""

import dataclasses

import numpy as np
import pytest
from results import columns, summary

from benchmarks.insoles import KINDS, errors, insole_rows, save_shoes
from hpf_core import rotations
from hpf_dynamics import DynamicsEstimator, DynamicsSample, read_forces
from hpf_dynamics.forces.footfalls import FOOT_ROWS, sole_height
from hpf_kinematics import DynamicalIK
from hpf_model import InputError, human_model
from hpf_model.anatomy import FEET
from hpf_wearables import read_motion
from hpf_wearables.files.forces.channel import WRENCH_PARTS

TRIALS = ("dropjump_opencap_s4", "run2_hamner_s01", "stairdown_falisse_s1", "walk_arnold_s02")
each_kind = pytest.mark.parametrize("parts", KINDS.values(), ids="+".join)


@pytest.fixture(scope="module")
def walk(data):
    """The model, the sole's height, and samples with whole wrenches."""
    recording = read_motion(data / "walk" / "motion.mvnx")
    series = read_forces(recording, data / "walk" / "shoes.csv")
    shoes = np.stack([series[foot].resample(recording.time, recording.rate) for foot in FEET], 1)
    model = human_model(recording.skeleton, 72.6)
    solver = DynamicalIK(model)
    samples = [
        DynamicsSample(solver.step(sample), sample, dict(zip(FEET, pair, strict=True)))
        for sample, pair in zip(recording.samples(), shoes, strict=True)
    ]
    return model, sole_height(recording), samples


def with_only(parts, sample, **changes):
    return dataclasses.replace(sample, measured_parts=dict.fromkeys(FEET, parts), **changes)


def in_feet(sample, result):
    foot_q_W = rotations.inverse(sample.motion.orientations[FOOT_ROWS])
    return rotations.rotate_wrench(foot_q_W, result.wrenches[FOOT_ROWS])


@pytest.mark.slow
@each_kind
def test_insoles_beat_prediction_unless_they_read_noise(data, tmp_path, parts):
    random = np.random.default_rng(0)
    found = []
    for trial in (data / "trials" / name for name in TRIALS):
        rows = insole_rows(trial, parts)
        true = errors(trial, save_shoes(tmp_path / "true.csv", rows))
        rows[:, 1:] = random.permutation(rows[:, 1:])
        noise = errors(trial, save_shoes(tmp_path / "noise.csv", rows))
        found.append((errors(trial, None), true, noise))
    predicted, true, noise = np.mean(found, axis=0)
    np.testing.assert_array_less(true, 0.99 * predicted)  # ignored, they would be equal
    np.testing.assert_array_less(predicted, noise)


@each_kind
def test_measured_parts_are_kept_and_the_others_are_not_read(walk, parts):
    model, height, samples = walk
    is_measured = np.isin(WRENCH_PARTS, parts)
    clean, dirty = DynamicsEstimator(model), DynamicsEstimator(model)
    for sample in samples:
        readings = {foot: wrench * is_measured for foot, wrench in sample.wrenches.items()}
        result = clean.step(with_only(parts, sample, wrenches=readings))
        np.testing.assert_array_equal(result.torques, dirty.step(with_only(parts, sample)).torques)
        assert result.predicted == (True, True)
        found = in_feet(sample, result)
        found[:, 3:] -= np.cross((0, 0, height), found[:, :3])  # about the sole
        expected = np.array([readings[foot] for foot in FEET])
        np.testing.assert_allclose(found[:, is_measured], expected[:, is_measured], atol=0.5)


def test_a_force_that_the_motion_belies_stays_on_the_sole_and_in_the_cone(walk):
    model, height, samples = walk
    estimator = DynamicsEstimator(model)
    readings = dict(zip(FEET, np.outer([60, 0], [0, 0, 1, 0, 0, 0]), strict=True))
    for sample in samples[:10]:  # on the left foot
        result = estimator.step(with_only(["fz"], sample, wrenches=readings))
        (fx, _, fz, _, my, _), lifted = in_feet(sample, result)
        assert -0.1 < (height * fx - my) / fz < 0.25
        x, y, z = result.wrenches[FOOT_ROWS[0], :3]
        assert np.hypot(x, y) <= 0.9 * z
        np.testing.assert_allclose(lifted, 0, atol=1e-6)


def test_nan_and_unknown_parts_are_errors(walk):
    model, _, (sample, *_) = walk
    for part in range(6):
        wrenches = dict.fromkeys(FEET, np.where(np.arange(6) == part, np.nan, 1.0))
        with pytest.raises(InputError, match="NaN"):
            DynamicsEstimator(model).step(with_only(["fz"], sample, wrenches=wrenches))
    for parts in ["fx"], ["fz", "cop"], "fz":
        with pytest.raises(InputError, match="measured parts"):
            DynamicsEstimator(model).step(with_only(parts, sample))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "zeros"),
    [("fz_only", "fx, fy, mx, my, mz"), ("fz_cop", "fx, fy, mz"), ("no_moments", "mx, my, mz")],
)
def test_columns_of_zeros_are_named_and_predicted(estimated, data, cases, name, zeros):
    walk = data / "walk" / "motion.mvnx", "--mass", 72.6, "--forces"
    out = estimated(*walk, cases / "insoles" / f"{name}.csv")
    (finding,) = summary(out)["findings"]
    assert finding["code"] == "force_sensor" and f"throughout in {zeros}." in finding["message"]
    assert summary(out)["forces"] == "predicted"
    assert any("--load" in warning for warning in summary(out)["warnings"])
    assert columns(out / "contacts.csv", [f"{foot}_predicted" for foot in FEET]).all()
    joints = ["jRightHip_roty", "jRightKnee_roty", "jRightAnkle_roty"]
    true = columns(data / "walk" / "reference_torques.csv", joints)
    assert np.sqrt(np.mean((columns(out / "joint_torques.csv", joints) - true) ** 2)) < 15
