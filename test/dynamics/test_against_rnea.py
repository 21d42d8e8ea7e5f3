"""On exact measurements of any motion, the estimate is Pinocchio's inverse dynamics."""

import dataclasses

import numpy as np
import pinocchio as pin
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpf_dynamics import DynamicsEstimator, DynamicsParameters, DynamicsSample
from hpf_kinematics import KinematicState
from hpf_model import JOINTS, SEGMENTS, InputError, Skeleton, human_model
from hpf_wearables import MotionSample

MODELS = {dof: human_model(Skeleton.from_height(1.8), 80, dof=dof) for dof in (66, 48)}
ORACLES = {
    dof: pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
    for dof, model in MODELS.items()
}


def exact_sample(dof, seed, pushed=("RightFoot",)):
    """A random state and its torques. The left foot takes whatever balances the base."""
    model, oracle, random = MODELS[dof], ORACLES[dof], np.random.default_rng(seed)
    data = oracle.createData()
    q = pin.integrate(oracle, pin.neutral(oracle), random.uniform(-1.2, 1.2, oracle.nv))
    q[:7] = pin.integrate(oracle, q, random.normal(0, 2, oracle.nv))[:7]
    v, a = random.normal(0, 1, oracle.nv), random.normal(0, 3, oracle.nv)
    forces = pin.rnea(oracle, data, q, v, a).copy()

    def jacobian(link):
        return pin.computeFrameJacobian(oracle, data, q, oracle.getFrameId(link), pin.LOCAL)

    wrenches = {link: random.normal(0, 50, 6) for link in pushed}
    forces -= sum(jacobian(link).T @ wrench for link, wrench in wrenches.items())
    wrenches["LeftFoot"] = np.linalg.solve(jacobian("LeftFoot").T[:6], forces[:6])
    forces -= jacobian("LeftFoot").T @ wrenches["LeftFoot"]

    pin.forwardKinematics(oracle, data, q, v, a)
    pin.updateFramePlacements(oracle, data)
    frames, world = [oracle.getFrameId(name) for name in SEGMENTS], pin.LOCAL_WORLD_ALIGNED
    poses = np.array([pin.SE3ToXYZQUAT(data.oMf[frame]) for frame in frames])
    twists, rates = (
        np.array([read(oracle, data, frame, world).vector for frame in frames])
        for read in (pin.getFrameVelocity, pin.getFrameClassicalAcceleration)
    )
    motion = MotionSample(
        0.0, poses[:, :3], poses[:, 3:], *np.hsplit(twists, 2), *np.hsplit(rates, 2)
    )
    order = np.array([oracle.joints[oracle.getJointId(name)].idx_v for name in model.dof_names])
    unused = np.zeros(len(SEGMENTS))
    state = KinematicState(0.0, q[:3], q[3:7], twists[0], q[order + 1], v[order], unused, unused)
    return DynamicsSample(state, motion, wrenches), forces[order], pin.centerOfMass(oracle, data, q)


@settings(max_examples=30)
@given(st.sampled_from([66, 48]), st.integers(0, 10**6))
def test_torques_and_centre_of_mass_are_pinocchios(dof, seed):
    sample, torques, centre = exact_sample(dof, seed)
    result = DynamicsEstimator(MODELS[dof]).step(sample)
    np.testing.assert_allclose(result.torques, torques, atol=0.05)
    np.testing.assert_allclose(result.centre_of_mass, centre, atol=1e-6)
    np.testing.assert_allclose(result.residual_wrench, 0, atol=0.01)
    assert (result.torque_stds > 0).all()


def test_a_wrench_can_be_measured_on_any_segment():
    sample, torques, _ = exact_sample(66, 1, pushed=("RightFoot", "LeftHand", "T8"))
    result = DynamicsEstimator(MODELS[66]).step(sample)
    np.testing.assert_allclose(result.torques, torques, atol=0.05)


def test_effort_is_the_norm_of_a_joints_torques():
    sample, torques, _ = exact_sample(48, 2)
    owners = np.array([name.split("_")[0] for name in MODELS[48].dof_names])
    expected = [np.linalg.norm(torques[owners == joint]) for joint in JOINTS]
    result = DynamicsEstimator(MODELS[48]).step(sample)
    np.testing.assert_allclose(result.efforts, expected, atol=0.05)


def test_noisier_shoes_widen_the_legs_uncertainty():
    sample, _, _ = exact_sample(66, 3)
    knee = MODELS[66].dof_index("jLeftKnee_roty")
    usual, noisy = (
        DynamicsEstimator(MODELS[66], parameters).step(sample).torque_stds[knee]
        for parameters in (None, DynamicsParameters(wrench_variances=(400,) * 6))
    )
    assert noisy > 2 * usual


@pytest.mark.parametrize(
    ("wrenches", "message"),
    [
        ({"LeftFoot": np.zeros(6), "RightFoot": np.full(6, np.nan)}, "NaN"),
        ({"LeftFoot": np.zeros(6), "RightFoot": np.zeros(3)}, "does not fit"),
        ({"LeftFoot": np.zeros(6), "RightFot": np.zeros(6)}, "Did you mean 'RightFoot'"),
    ],
)
def test_a_bad_sample_is_refused_and_changes_nothing(wrenches, message):
    sample, torques, _ = exact_sample(66, 4)
    estimator = DynamicsEstimator(MODELS[66])
    with pytest.raises(InputError, match=message):
        estimator.step(dataclasses.replace(sample, wrenches=wrenches))
    np.testing.assert_allclose(estimator.step(sample).torques, torques, atol=0.05)
