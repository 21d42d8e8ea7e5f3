"""Position and orientation targets on any tree, against Pinocchio and OSQP."""

import numpy as np
import osqp
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle
from scipy import sparse
from scipy.spatial.transform import Rotation

from hpf_kinematics import (
    CoupledLimit,
    DynamicalIK,
    KinematicsParameters,
    Target,
    WholeBodyIK,
)
from hpf_model import InputError, SolverError, load_model, parse_model
from hpf_wearables import MotionSample

SEEDS = st.integers(0, 10**6)
UPRIGHT = np.array([0.0, 0.0, 0.0, 1.0])


def random_robot(random, count=9):
    """A branching tree of revolute, continuous, prismatic and fixed joints in any direction."""
    parts = ['<link name="l0"/>']
    for index in range(1, count + 1):
        kind = (
            "revolute"
            if index < 3
            else random.choice(["revolute", "continuous", "prismatic", "fixed"])
        )
        xyz, rpy, axis = (" ".join(map(str, row)) for row in random.normal(0, 0.4, (3, 3)))
        parts.append(
            f'<link name="l{index}"/><joint name="j{index}" type="{kind}">'
            f'<parent link="l{random.integers(max(index - 2, 0), index)}"/><child link="l{index}"/>'
            f'<origin xyz="{xyz}" rpy="{rpy}"/><axis xyz="{axis}"/>'
            '<limit lower="-0.6" upper="0.6" effort="1" velocity="3"/></joint>'
        )
    return parse_model(f'<robot name="random">{"".join(parts)}</robot>')


def pose_targets(links, position_weight=2.0):
    return [Target(link=link, position_weight=position_weight) for link in links]


def reference_step(model, oracle, links, state, sample, dt, damping):
    """The dynamical step, plainly: min |J x - error|^2 + damping |x|^2 within the limits."""
    _, orientations = oracle.place(
        state.base_position, state.base_orientation, state.joint_positions
    ).poses(links)
    turns = (
        Rotation.from_quat(sample.orientations) * Rotation.from_quat(orientations).inv()
    ).as_rotvec()
    jacobian = np.vstack([oracle.jacobian(link)[3:] for link in links])
    hessian = jacobian.T @ jacobian + damping * np.eye(jacobian.shape[1])
    lower, upper, speed = np.transpose([(j.lower, j.upper, j.speed_limit) for j in model.dofs])
    problem = osqp.OSQP()
    problem.setup(
        sparse.csc_matrix(hessian), -jacobian.T @ turns.ravel(),
        sparse.eye(len(hessian), format="csr")[6:].tocsc(),
        np.maximum(lower - state.joint_positions, -speed * dt),
        np.minimum(upper - state.joint_positions, speed * dt),
        eps_abs=1e-10, eps_rel=1e-10, max_iter=100_000, verbose=False,
    )  # fmt: skip
    return state.joint_positions + problem.solve(raise_error=True).x[6:]


@given(SEEDS)
def test_the_fast_step_is_the_plain_qp(seed):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    oracle, links, dt = Oracle(model), list(model.links), 0.05
    solver = DynamicalIK(model, KinematicsParameters(damping=1e-3), targets=pose_targets(links, 0))
    joints, state = np.zeros(len(model.dofs)), None
    for frame in range(6):
        joints += random.normal(0, 0.2, len(joints))  # beyond both kinds of limit
        sample = MotionSample(frame * dt, *oracle.place(np.zeros(3), UPRIGHT, joints).poses(links))
        expected = state and reference_step(model, oracle, links, state, sample, dt, 1e-3)
        state = solver.step(sample)
        if frame:
            np.testing.assert_allclose(state.joint_positions, expected, atol=1e-6)


@given(SEEDS, st.sampled_from([DynamicalIK, WholeBodyIK]), st.booleans())
def test_reachable_poses_and_their_velocities_are_tracked(seed, kind, floating):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    oracle, links = Oracle(model), list(model.links)
    solver = kind(model, targets=pose_targets(links), floating_base=floating)
    base = (random.normal(size=3), Rotation.random(random_state=seed).as_quat())
    start, rates = random.uniform(-0.4, 0.4, (2, len(model.dofs)))
    for time in np.arange(5) / 100:
        oracle.place(*(base if floating else (np.zeros(3), UPRIGHT)), start + time * rates)
        twists = np.array([oracle.jacobian(link)[:, 6:] @ rates for link in links])
        state = solver.step(MotionSample(time, *oracle.poses(links), *np.hsplit(twists, 2)))
        np.testing.assert_allclose(state.joint_positions, start + time * rates, atol=5e-4)
        np.testing.assert_allclose(state.joint_velocities, rates, atol=2e-3)


@given(SEEDS, st.sampled_from([DynamicalIK, WholeBodyIK]))
def test_every_limit_holds_whatever_the_targets(seed, kind):
    random = np.random.default_rng(seed)
    model = random_robot(random)
    coupled = CoupledLimit(coefficients={"j1": 1.7, "j2": -1.0}, lower=0.1, upper=0.3)
    parameters = KinematicsParameters(speed_limit=2, coupled_limits=(coupled,), max_iterations=10)
    solver, count = kind(model, parameters, targets=pose_targets(model.links)), len(model.links)
    samples = (
        MotionSample(frame / 50, random.normal(size=(count, 3)), random.normal(size=(count, 4)))
        for frame in range(8)
    )
    path = np.array([solver.step(sample).joint_positions for sample in samples])
    assert np.all(np.abs(path) <= [joint.upper for joint in model.dofs])
    assert np.abs(np.diff(path, axis=0)).max() <= 2 / 50 + 1e-9
    sums = 1.7 * path[:, model.dof_index("j1")] - path[:, model.dof_index("j2")]
    assert np.all(np.abs(sums - 0.2) <= 0.1 + 1e-7)


def test_a_low_gain_lets_an_error_decay_exponentially():
    model = random_robot(np.random.default_rng(0))
    oracle, links, still = Oracle(model), list(model.links), np.zeros((len(model.links), 3))
    solver = DynamicalIK(model, KinematicsParameters(gain=5), targets=pose_targets(links))
    for frame in range(21):
        poses = oracle.place([0.1 * (frame > 0), 0, 0], UPRIGHT, 0.0).poses(links)
        state = solver.step(MotionSample(frame / 100, *poses, still, still))
    assert state.position_errors[0] == pytest.approx(0.1 * np.exp(-5 * 0.2), rel=1e-3)


def test_mimic_joints_follow_their_leaders(data):
    model = load_model(data / "urdf" / "nao.urdf")
    links = ["torso", "LThigh", "RThigh", "l_wrist"]
    solver, random = DynamicalIK(model, targets=pose_targets(links, 0)), np.random.default_rng(0)
    for frame in range(5):
        state = solver.step(MotionSample(frame / 10, np.zeros((4, 3)), random.normal(size=(4, 4))))
        joints = dict(zip(model.dof_names, state.joint_positions, strict=True))
        for joint in model.dofs:
            if mimic := joint.mimic:
                expected = mimic.multiplier * joints[mimic.joint] + mimic.offset
                assert joints[joint.name] == pytest.approx(expected, abs=1e-6)


def test_conflicting_limits_and_bad_samples_are_named():
    model = random_robot(np.random.default_rng(0))
    targets, good = pose_targets(["l2"]), MotionSample(0.0, np.zeros((1, 3)), UPRIGHT[None])
    coupled = CoupledLimit(coefficients={"j1": 1, "j2": 1}, lower=2)
    solver = DynamicalIK(model, KinematicsParameters(coupled_limits=(coupled,)), targets=targets)
    with pytest.raises(SolverError, match=r"limits of j1; the limits of j2; the coupled limit 2"):
        solver.step(good)
    solver = DynamicalIK(model, targets=targets)
    with pytest.raises(InputError, match="target of l2 is not finite"):
        solver.step(MotionSample(0.0, np.full((1, 3), np.nan), UPRIGHT[None]))
    assert np.isfinite(solver.step(good).joint_positions).all()
    with pytest.raises(InputError, match="time does not increase"):
        solver.step(good)
