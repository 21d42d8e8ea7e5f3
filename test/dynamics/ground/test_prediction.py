"""Ground forces from the motion alone."""

import dataclasses

import numpy as np
import pytest
from motions import SKELETON
from results import columns, rms, summary, table

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_core.kernels.spatial import X, Y, Z
from hpf_dynamics import DynamicsEstimator, DynamicsParameters, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import SEGMENTS, human_model
from hpf_wearables import MotionSample, read_motion
from hpf_wearables.calibration import T_POSE

FEET = [SEGMENTS.index("LeftFoot"), SEGMENTS.index("RightFoot")]


def predicted(model, samples, **parameters):
    kinematics = DynamicalIK(model)
    dynamics = DynamicsEstimator(model, DynamicsParameters(**parameters))
    results = (dynamics.step(DynamicsSample(kinematics.step(s), s, {})) for s in samples)
    return np.array([result.wrenches[FEET] for result in results])


def test_the_real_walk_is_predicted_and_marked(estimated, data):
    trial = data / "walk" / "motion.mvnx", "--mass", 72.6
    measured = estimated(*trial, "--forces", data / "walk" / "shoes.csv")
    guessed = estimated(*trial)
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
    model = human_model(recording.skeleton, 72.6)
    samples = list(recording.samples())
    belt = np.array([4.0, 0, 0])
    turn = rotations.exp([0, 0, 2.5])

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
    assert back[..., Z].max() > model.mass * GRAVITY
    np.testing.assert_allclose(back, predicted(model, samples), atol=0.1)


def test_bounding_from_foot_to_foot_is_weightless_in_flight():
    """A body that runs in place: a half sine of force on one foot, then flight, then the other."""
    model = human_model(SKELETON, 70)
    rate = 240
    step_time = 0.35
    stance_time = 0.22
    time = np.arange(0, 4 * step_time, 1 / rate)
    progress = np.minimum(time % step_time / stance_time, 1)
    load = np.pi / 2 * step_time / stance_time * np.sin(np.pi * progress)  # a mean of 1 body weight
    stance = (time // step_time % 2).astype(int)
    speed = np.cumsum(GRAVITY * (load - 1)) / rate
    speed -= speed.mean()  # or the body would rise away
    up = np.tile([0.0, 0, 1], (len(SEGMENTS), 1))
    still = np.zeros_like(up)
    samples = []
    for row, seconds in enumerate(time):
        pose = T_POSE.copy()
        spin = still.copy()
        swinging = slice(FEET[1 - stance[row]] - 1, FEET[1 - stance[row]] + 2)  # from the knee down
        pose[swinging] = rotations.exp([0, 1.4, 0])
        spin[swinging] = (0, -4, 0)
        motion = up * speed[row], spin, up * GRAVITY * (load[row] - 1), still
        samples.append(MotionSample(seconds, SKELETON.t_pose, pose, *motion))
    forces = predicted(model, samples)[..., Z] / (70 * GRAVITY)
    assert not forces[load < 1e-6].any()
    assert rms(forces[np.arange(len(time)), stance] - load) < 0.05
    assert forces[np.arange(len(time)), 1 - stance].max() < 0.02


def test_forces_stay_in_their_cones_and_soles_through_a_real_squat(data):
    recording = read_motion(data / "mvnx" / "squat_walk_v4_30hz.mvnx")
    wrenches = predicted(human_model(recording.skeleton, 70), recording.samples())
    forces, moments = np.split(wrenches, 2, axis=-1)
    assert np.all(np.hypot(forces[..., X], forces[..., Y]) <= 0.9 * forces[..., Z] + 1e-6)
    assert forces[..., Z].sum(axis=1).mean() == pytest.approx(70 * GRAVITY, rel=0.02)
    levers = np.linalg.norm(moments, axis=-1) / (np.linalg.norm(forces, axis=-1) + 1)
    assert levers.max() < 0.3


def test_forces_reach_the_friction_cone_of_a_slippery_floor_and_stay_in_it(data):
    recording = read_motion(data / "walk" / "motion.mvnx")
    wrenches = predicted(human_model(recording.skeleton, 72.6), recording.samples(), friction=0.1)
    loaded = wrenches[wrenches[..., Z] > 1]
    needed_friction = np.hypot(loaded[:, X], loaded[:, Y]) / loaded[:, Z]
    assert 0.09 < needed_friction.max() < 0.1 + 1e-6
