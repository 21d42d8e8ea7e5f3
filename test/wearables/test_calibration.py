"""Corrections on top of the suit's own calibration."""

import numpy as np
import pytest
from motions import SKELETON, swaying
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_core.yaml_file import dump_parameters, parse_parameters
from hpf_model import SEGMENTS, InputError
from hpf_wearables import MotionSample
from hpf_wearables.calibration import N_POSE, T_POSE, Calibration
from hpf_wearables.recording import skeleton_mismatch


@pytest.mark.parametrize("pose", [T_POSE, N_POSE], ids=["T", "N"])
def test_a_held_pose_finds_the_slip_of_each_sensor(pose):
    random, facing = np.random.default_rng(0), rotations.exp([0, 0, 3.0])
    slips = rotations.exp(random.normal(0, 0.1, (23, 3)))
    true = rotations.compose(facing, pose)
    noise = rotations.exp(random.normal(0, 0.01, (100, 23, 3)))
    held = [
        MotionSample(0, SKELETON.t_pose, q)
        for q in rotations.compose(rotations.compose(true, slips), noise)
    ]
    calibration, report = Calibration().with_pose(held, pose)
    assert "residual 0.99 degrees RMS" in report
    calibration = parse_parameters(Calibration, dump_parameters(calibration))
    found = calibration.apply(MotionSample(0, SKELETON.t_pose, rotations.compose(true, slips)))
    errors = rotations.difference(found.orientations, true)
    assert np.abs(errors - [0, 0, errors[:, 2].mean()]).max() < 0.005  # but for a common heading


def test_in_the_n_pose_the_arms_hang():
    for side, along in (("Right", -1), ("Left", 1)):
        arm = Rotation.from_quat(N_POSE[SEGMENTS.index(f"{side}ForeArm")])
        np.testing.assert_allclose(arm.apply([0, along, 0]), [0, 0, -1], atol=1e-12)


def test_a_calibrated_body_stays_in_one_piece_and_a_moving_one_is_refused():
    samples = list(swaying(60))
    calibration = Calibration(heading=1, corrections={"L5": rotations.exp([0.3, 0, 0])})
    found = calibration.apply(samples[10])
    assert skeleton_mismatch(SKELETON, found.positions, found.orientations).max() < 1e-9
    turned = Rotation.from_rotvec([0, 0, 1]).apply(samples[10].linear_accelerations)
    np.testing.assert_allclose(found.linear_accelerations, turned, atol=1e-12)
    with pytest.raises(InputError, match="moved by 8"):
        calibration.with_pose(samples, T_POSE)
