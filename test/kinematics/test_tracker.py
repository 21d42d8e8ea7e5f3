"""What all solvers do with a first sample, and with a bad one."""

import numpy as np
import pytest
from kinematics.random_robots import UPRIGHT, pose_targets, random_robot

from hpf_kinematics import (
    DynamicalIK,
    KinematicsParameters,
)
from hpf_model import InputError
from hpf_wearables import MotionSample

MODEL = random_robot(np.random.default_rng(0))


def sample_at(time, position):
    return MotionSample(time, np.full((1, 3), position), UPRIGHT[None])


def test_a_reset_solves_the_next_sample_at_once():
    solver = DynamicalIK(
        MODEL, KinematicsParameters(gain=1, feed_forward=0), targets=pose_targets(["l2"])
    )
    solver.step(sample_at(0.0, 0.0))
    assert solver.step(sample_at(0.1, 1.0)).position_errors[0] > 1
    solver.reset()
    assert solver.step(sample_at(0.2, 1.0)).position_errors[0] < 1e-6


def test_bad_samples_are_named_and_change_nothing():
    solver = DynamicalIK(MODEL, targets=pose_targets(["l2"]))
    for time in (0.0, 1.0):  # a first sample, and a later one
        with pytest.raises(InputError, match="target of l2 is not finite"):
            solver.step(sample_at(time, np.nan))
        with pytest.raises(InputError, match="zero quaternion"):
            solver.step(MotionSample(time, np.zeros((1, 3)), np.zeros((1, 4))))
        with pytest.raises(InputError, match="a row of 3 for each of 1 targets"):
            solver.step(MotionSample(time, np.zeros((2, 3)), UPRIGHT[None]))
        assert solver.step(sample_at(time, 0.0)).position_errors[0] < 1e-6
    with pytest.raises(InputError, match="time does not increase"):
        solver.step(sample_at(1.0, 0.0))
