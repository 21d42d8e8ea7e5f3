"""The dynamical solver's kernel gives what the plain ways give."""

import numpy as np
import pytest
from hypothesis import given
from kinematics.plain_step import plain_step
from kinematics.random_robots import SEEDS, UPRIGHT, pose_targets, random_robot
from oracle import Oracle

from hpf_kinematics import (
    DynamicalIK,
    KinematicsParameters,
)
from hpf_kinematics.tracker import Tracker
from hpf_model import InputError, human_model
from hpf_wearables import FilterParameters, MotionSample, read_motion


class StepByStepIK(DynamicalIK):
    """Comes back to Python for each part of each step."""

    _follow = Tracker._follow


@given(SEEDS)
def test_the_fast_step_is_the_plain_qp(seed):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    oracle = Oracle(model)
    links = list(model.links)
    parameters = KinematicsParameters(damping=1e-3)
    solver = DynamicalIK(model, parameters, targets=pose_targets(links, 0))
    path = random.normal(0, 0.2, (6, len(model.dofs))).cumsum(axis=0)  # beyond both kinds of limit
    first, *others = (
        MotionSample(frame / 20, *oracle.place(np.zeros(3), UPRIGHT, joints).poses(links))
        for frame, joints in enumerate(path)
    )
    state = solver.step(first)
    for sample in others:
        expected = plain_step(model, links, state, sample, parameters.damping)
        state = solver.step(sample)
        np.testing.assert_allclose(state.joint_positions, expected, atol=1e-6)


@pytest.mark.parametrize("dof", [66, 48])
def test_blocks_give_what_steps_give(data, dof):
    recording = read_motion(data / "mvnx/squat_walk_v4_30hz.mvnx")
    model = human_model(recording.skeleton, 70, dof=dof)
    (motion,) = recording.blocks(FilterParameters())
    solver = DynamicalIK(model)
    blocks = [solver.step_block(half) for half in (motion[:700], motion[700:])]
    states = list(map(StepByStepIK(model).step, motion))
    for name in vars(blocks[0]):
        found = np.concatenate([getattr(block, name) for block in blocks])
        expected = [getattr(state, name) for state in states]
        np.testing.assert_allclose(found, expected, atol=1e-6, equal_nan=False)
    with pytest.raises(InputError, match="time does not increase"):
        solver.step_block(motion[:700])
