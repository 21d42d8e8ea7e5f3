"""The trunk, the neck and the arms owe nothing to forces that are predicted or unexplained."""

import dataclasses
import json

import numpy as np
import pytest
from dynamics.exact_samples import MODELS, exact_sample

import hpf
from hpf_dynamics import DynamicsEstimator, DynamicsParameters
from hpf_model.anatomy import INDEX

MODEL = MODELS[66]
LEG_JOINTS = ("Hip", "Knee", "Ankle", "BallFoot")
LEGS = np.array([any(joint in name for joint in LEG_JOINTS) for name in MODEL.dof_names])


def with_legs_of(other, sample):
    """`sample`, with another's leg joints and its legs' accelerations."""
    joints = {
        name: np.where(LEGS, getattr(other.state, name), getattr(sample.state, name))
        for name in ("joint_positions", "joint_velocities")
    }
    legs = slice(INDEX["RightUpperLeg"], None)
    accelerations = {}
    for name in ("linear_accelerations", "angular_accelerations"):
        accelerations[name] = getattr(sample.motion, name).copy()
        accelerations[name][legs] = getattr(other.motion, name)[legs]
    return dataclasses.replace(
        sample,
        state=dataclasses.replace(sample.state, **joints),
        motion=dataclasses.replace(sample.motion, **accelerations),
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "changes",
    [{}, {"wrenches": {"LeftFoot": np.full(6, 300.0)}}, {"upper_body": True}],
    ids=["predicted", "one shoe", "untracked"],
)
def test_the_upper_body_is_the_same_whatever_the_legs_do(seed, changes):
    sample, torques, _ = exact_sample(66, seed)
    sample = dataclasses.replace(sample, wrenches={})
    other = with_legs_of(exact_sample(66, seed + 100)[0], dataclasses.replace(sample, **changes))
    first, second = (DynamicsEstimator(MODEL).step(each) for each in (sample, other))
    np.testing.assert_allclose(first.torques[~LEGS], torques[~LEGS], atol=0.01)
    np.testing.assert_allclose(second.torques[~LEGS], first.torques[~LEGS], atol=1e-9, rtol=0)


@pytest.mark.parametrize("seed", range(4))
def test_a_large_unmeasured_wrench_on_the_pelvis_reaches_no_joint(seed):
    sample, torques, _ = exact_sample(66, seed, pushed=("RightFoot", "Pelvis"))
    shoes = {link: wrench for link, wrench in sample.wrenches.items() if link != "Pelvis"}
    estimator = DynamicsEstimator(MODEL, DynamicsParameters(estimate_hand_loads=False))
    result = estimator.step(dataclasses.replace(sample, wrenches=shoes))
    np.testing.assert_allclose(result.torques, torques, atol=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["liftsquat5_ceinms_s1", "liftstoop15_ceinms_s1"])
def test_a_lift_loads_the_back_alike_with_and_without_legs(data, name):
    folder = data / "lifts" / name
    facts = json.loads((folder / "trial.json").read_text())
    without, planted = (
        hpf.estimate(folder / file, mass=facts["mass_kg"], load=[facts["load"]]).torques
        for file in ("motion.mvnx", "motion_planted_legs.mvnx")
    )
    peak = np.abs(planted["jL5S1_roty"]).max()
    assert np.abs(without["jL5S1_roty"]).max() == pytest.approx(peak, rel=0.07)
