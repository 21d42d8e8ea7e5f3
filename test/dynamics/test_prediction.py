"""Ground forces from the motion alone."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import columns, rms, summary, table
from scipy.optimize import nnls

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_dynamics.ground import prediction
from hpf_kinematics import DynamicalIK
from hpf_model import SEGMENTS, human_model
from hpf_wearables import MotionSample, read_motion
from hpf_wearables.calibration import T_POSE
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.synthetic import synthetic_trial

FEET = [21, 17]


def predicted(model, samples):
    kinematics, dynamics = DynamicalIK(model), DynamicsEstimator(model)
    results = (dynamics.step(DynamicsSample(kinematics.step(s), s, {})) for s in samples)
    return np.array([result.wrenches[FEET] for result in results])


@given(st.integers(0, 10**6))
def test_the_share_is_scipys_least_squares(seed):
    random, state = np.random.default_rng(seed), np.zeros(1, prediction.PREDICTOR)[0]
    state["rays"] = random.normal([0, 0, 1, 0, 0, 0], [0.5, 0.5, 0, 0.2, 0.2, 0.1], (60, 6))
    state["weights"], state["slack"] = 10 ** random.uniform(-4, 0, 60), [2e-4] * 3 + [4e-3] * 3
    state["total"] = random.normal([0, 0, 500, 0, 0, 0], 300)
    prediction.share(state)
    scales = state["slack"] ** -0.5
    matrix = np.vstack([state["rays"].T * scales[:, None], np.diag(state["weights"] ** -0.5)])
    expected, _ = nnls(matrix, np.append(scales * state["total"], np.zeros(60)))
    np.testing.assert_allclose(state["pushes"], expected, atol=1e-3)


def test_the_real_walk_is_predicted_and_marked(estimated, data):
    trial = data / "walk" / "motion.mvnx", "--mass", 72.6
    measured, guessed = (
        estimated(*trial, "--forces", data / "walk" / "shoes.csv"),
        estimated(*trial),
    )
    assert summary(guessed)["forces"] == "predicted"
    for name in ("LeftFoot_fz", "RightFoot_fz", "LeftFoot_fx", "RightFoot_fx"):
        true, found = (table(out / "wrenches.csv")[name] for out in (measured, guessed))
        assert rms(found - true) < 0.08 * np.ptp(true)
    legs = ["jLeftKnee_roty", "jRightHip_roty"]
    narrow, wide = (columns(out / "joint_torques_std.csv", legs) for out in (measured, guessed))
    errors = np.subtract(*(columns(out / "joint_torques.csv", legs) for out in (measured, guessed)))
    assert wide.mean() > 2 * narrow.mean()
    assert np.mean(np.abs(errors) < 2 * wide) > 0.9


def test_a_treadmill_or_a_heading_changes_nothing(data):
    recording = read_motion(data / "walk" / "motion.mvnx")
    model, samples = human_model(recording.skeleton, 72.6), list(recording.samples())
    belt, turn = np.array([4.0, 0, 0]), rotations.exp([0, 0, 2.5])

    def moved(sample):
        changes = {"positions": sample.positions - belt * sample.time + [0, 0, 0.4]}
        changes["linear_velocities"] = sample.linear_velocities - belt
        for name in ("linear_accelerations", "angular_velocities", "angular_accelerations"):
            changes[name] = getattr(sample, name)
        turned = {name: rotations.rotate(turn, values) for name, values in changes.items()}
        return dataclasses.replace(
            sample, orientations=rotations.compose(turn, sample.orientations), **turned
        )

    back = rotations.rotate_wrench(rotations.inverse(turn), predicted(model, map(moved, samples)))
    np.testing.assert_allclose(back, predicted(model, samples), atol=0.1)


def test_bounding_from_foot_to_foot_is_weightless_in_flight():
    """A body that runs in place: a half sine of force on one foot, then flight, then the other."""
    model, time = human_model(SKELETON, 70), np.arange(0, 1.4, 1 / 240)
    load = np.pi / 2 * 0.35 / 0.22 * np.sin(np.pi * (time % 0.35).clip(max=0.22) / 0.22)
    stance = (time // 0.35 % 2).astype(int)
    speed = np.cumsum(GRAVITY * (load - 1)) / 240
    samples, up, still = [], np.tile([0.0, 0, 1], (23, 1)), np.zeros((23, 3))
    for row, seconds in enumerate(time):
        pose, spin = T_POSE.copy(), still.copy()
        swinging = slice(FEET[1 - stance[row]] - 1, FEET[1 - stance[row]] + 2)  # from the knee down
        pose[swinging], spin[swinging] = rotations.exp([0, 1.4, 0]), (0, -4, 0)
        motion = up * speed[row], spin, up * GRAVITY * (load[row] - 1), still
        samples.append(MotionSample(seconds, SKELETON.t_pose, pose, *motion))
    forces = predicted(model, samples)[..., 2] / (70 * GRAVITY)
    assert not forces[load < 1e-6].any()
    assert rms(forces[np.arange(len(time)), stance] - load) < 0.05
    assert forces[np.arange(len(time)), 1 - stance].max() < 0.02


def test_forces_stay_in_their_cones_and_soles_through_a_real_squat(data):
    recording = read_motion(data / "mvnx" / "squat_walk_v4_30hz.mvnx")
    wrenches = predicted(human_model(recording.skeleton, 70), recording.samples())
    assert np.all(np.hypot(wrenches[..., 0], wrenches[..., 1]) <= 0.9 * wrenches[..., 2] + 1e-6)
    assert wrenches[..., 2].sum(axis=1).mean() == pytest.approx(70 * GRAVITY, rel=0.02)
    levers = np.linalg.norm(wrenches[..., 3:], axis=-1) / (
        np.linalg.norm(wrenches[..., :3], axis=-1) + 1
    )
    assert levers.max() < 0.3


def test_a_known_load_gives_the_true_back_and_arm(estimated, tmp_path):
    truth = synthetic_trial(load=10, rate=30)
    start, stop = truth.phases["hold"]
    out = estimated(
        truth.write(tmp_path)[0], "--mass", 70, "--load", f"right=10@{start - 1}-{stop}"
    )
    names, holding = ["jL5S1_roty", "jRightElbow_rotz"], slice(round(30 * start), round(30 * stop))
    true = truth.torques[:, list(map(truth.model.dof_index, names))]
    assert rms((columns(out / "joint_torques.csv", names) - true)[holding]) < 1
    assert summary(out)["ergonomics"]["lifts"][0]["load_kg"] == pytest.approx(10, abs=0.1)
    vertical = columns(out / "wrenches.csv", ["LeftFoot_fz", "RightFoot_fz"])
    assert rms(vertical - truth.wrenches[:, :2, 2]) < 0.08 * np.ptp(truth.wrenches[:, :2, 2])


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
