"""The legs and the trunk under parts that are not tracked."""

import dataclasses

import numpy as np
import pytest
from results import rms

from hpf_core import rotations
from hpf_core.errors import InputError
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_model import SEGMENTS, human_model
from hpf_model.anatomy import PARENTS
from hpf_model.body_parts import LEGS, UPPER_BODY, beyond
from hpf_wearables import read_motion
from hpf_wearables.signals.derivatives import zero_phase_derivatives
from hpf_wearables.signals.filters import FilterParameters

MASS = 63.5


class Walk:
    """An optical walk whose trunk and arms swing, with `frozen` fixed as MVN would."""

    def __init__(self, data, frozen=frozenset()):
        recording = read_motion(data / "trials" / "walk_opencap_s4" / "motion.mvnx")
        poses = recording.poses(slice(None))
        positions, orientations = poses.positions.copy(), poses.orientations.copy()
        for index in sorted(map(SEGMENTS.index, frozen)):
            W_q_parent = orientations[:, index] = orientations[:, PARENTS[index]]
            offset = rotations.rotate(W_q_parent, recording.skeleton.offsets[index])
            positions[:, index] = positions[:, PARENTS[index]] + offset
        poses = dataclasses.replace(poses, positions=positions, orientations=orientations)
        self.model = human_model(recording.skeleton, MASS)
        self.motion = zero_phase_derivatives(poses, recording.rate, FilterParameters())
        self.states = DynamicalIK(self.model).step_block(self.motion)

    def torques(self, *dofs, **options):
        found = DynamicsEstimator(self.model).step_block(self.states, self.motion, {}, **options)
        return found.torques[:, list(map(self.model.dof_index, dofs))]


def test_a_stand_in_trunk_brings_the_hips_near_those_of_the_real_one(data):
    hips = "jLeftHip_rotx", "jLeftHip_roty", "jRightHip_rotx", "jRightHip_roty"
    real = Walk(data).torques(*hips)
    lower_body = Walk(data, UPPER_BODY)
    error = rms(lower_body.torques(*hips, untracked=UPPER_BODY) - real)
    assert error < 0.2 * MASS
    assert error < 0.5 * rms(lower_body.torques(*hips) - real)


def test_an_untracked_arm_hangs_and_does_not_pull_the_back_sideways(data):
    arm = beyond("LeftShoulder")
    real = Walk(data).torques("jL5S1_rotx")
    one_arm = Walk(data, arm)
    assert abs(np.mean(one_arm.torques("jL5S1_rotx") - real)) > 4
    assert abs(np.mean(one_arm.torques("jL5S1_rotx", untracked=arm) - real)) < 2


def test_upper_body_means_that_the_legs_are_untracked(data):
    walk = Walk(data)
    dofs = walk.model.dof_names
    expected = walk.torques(*dofs, upper_body=True)
    np.testing.assert_array_equal(walk.torques(*dofs, untracked=LEGS), expected)
    np.testing.assert_array_equal(walk.torques(*dofs, untracked=["LeftFoot"]), expected)


def test_single_steps_give_what_a_block_gives(data):
    walk = Walk(data, UPPER_BODY)
    solver, estimator = DynamicalIK(walk.model), DynamicsEstimator(walk.model)
    samples = (
        DynamicsSample(solver.step(sample), sample, {}, untracked=UPPER_BODY)
        for sample in walk.motion
    )
    torques = [estimator.step(sample).torques for sample in samples]
    expected = walk.torques(*walk.model.dof_names, untracked=UPPER_BODY)
    np.testing.assert_allclose(torques, expected, atol=1e-6)


def test_a_misspelt_segment_is_refused(data):
    with pytest.raises(InputError, match="LeftHand"):
        Walk(data).torques("jL5S1_roty", untracked=["LeftHnd"])
