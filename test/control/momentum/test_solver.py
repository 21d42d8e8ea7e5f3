"""The QP's own solution is checked, before anything is clipped."""

import dataclasses

import numpy as np
import pytest

from hpf_control import Robot, presets
from hpf_control.momentum import MomentumControl, MomentumParameters
from hpf_control.momentum.constraints.constraint import Inequality
from hpf_control.momentum.tasks import MomentumTask, PostureTask

MODEL = presets.icub()
LEFT_FOOT, RIGHT_FOOT = FEET = presets.ICUB.feet
JOINT_COUNT = len(MODEL.dofs)
WILD_RATES = np.array([np.random.default_rng(seed).normal(0, 8, 6) for seed in range(6)])


@pytest.fixture
def robot(at_ease):
    return Robot(MODEL, floating=True).update(at_ease)


def solved(robot, rate=(0,) * 6, *, joints=0.0, loads=(np.inf, np.inf), extra=(), **parameters):
    control = MomentumControl(robot, MomentumParameters(**parameters))
    control.constraints += extra
    tasks = [
        MomentumTask(*robot.momentum(), np.array(rate), 30.0),
        PostureTask(joints * np.ones(JOINT_COUNT), np.ones(JOINT_COUNT)),
    ]
    return control.solve(dict(zip(FEET, loads, strict=True)), tasks)


def test_at_rest_the_feet_bear_the_weight(robot):
    normal_forces = [wrench[2] for wrench in solved(robot).wrenches.values()]
    assert normal_forces == pytest.approx([9.81 * robot.mass / 2] * 2, rel=0.01)


def test_a_solution_obeys_the_equations_of_motion(robot, at_ease):
    speeds = np.random.default_rng(0).normal(0, 0.3, JOINT_COUNT)
    robot.update(dataclasses.replace(at_ease, joint_velocities=speeds))
    solution = solved(robot, WILD_RATES[0])
    forces = np.append(np.zeros(6), solution.torques)
    for foot, wrench in solution.wrenches.items():
        forces += wrench @ robot.jacobian(foot, local=True)[0]
    inertial = robot.mass_matrix @ solution.acceleration
    np.testing.assert_allclose(inertial + robot.bias, forces, atol=1e-8)


def test_wild_demands_use_the_motors_to_their_limits_and_no_further(robot):
    rates = [*WILD_RATES, *-WILD_RATES]
    torques = np.array([solved(robot, rate).torques for rate in rates])
    used = torques / robot.torque_limits
    assert [used.min(), used.max()] == pytest.approx([-1, 1], abs=1e-3)


def test_wild_demands_use_friction_and_soles_to_their_limits_and_no_further(robot):
    solutions = [solved(robot, rate, friction=0.3, sole_share=0.7) for rate in WILD_RATES]
    wrenches = np.array([wrench for one in solutions for wrench in one.wrenches.values()])
    half_length, half_breadth = LEFT_FOOT.half_size
    grip = 0.3 / np.sqrt(2)
    per_newton = np.array([grip, grip, 1, 0.7 * half_breadth, 0.7 * half_length, 0.02])
    normal_forces = wrenches[:, 2:3]
    assert np.all(np.abs(wrenches) <= per_newton * normal_forces + 1e-3)
    loaded = normal_forces[:, 0] > 10
    reached = np.abs(wrenches[loaded] / normal_forces[loaded]).max(axis=0)
    np.testing.assert_allclose(reached, per_newton, rtol=1e-3)


@pytest.mark.slow
def test_both_solvers_agree(robot):
    for rate in WILD_RATES:
        daqp, osqp = (solved(robot, rate, solver=solver).torques for solver in ("daqp", "osqp"))
        np.testing.assert_allclose(osqp, daqp, atol=0.02 * np.abs(daqp).max())


def test_a_foot_bears_no_more_than_its_load(robot):
    wrenches = solved(robot, loads=(np.inf, 0.2)).wrenches
    assert wrenches[RIGHT_FOOT][2] == pytest.approx(0.2 * 9.81 * robot.mass)


@pytest.mark.parametrize(("limit", "outwards"), [("lower", -1), ("upper", 1)])
def test_a_joint_at_its_limit_turns_back_whatever_the_posture_asks(robot, at_ease, limit, outwards):
    elbow = MODEL.dof_index("l_elbow")
    positions = at_ease.joint_positions.copy()
    positions[elbow] = getattr(robot, limit)[elbow]
    robot.update(dataclasses.replace(at_ease, joint_positions=positions))
    solution = solved(robot, joints=outwards * 50 * np.eye(JOINT_COUNT)[elbow])
    assert outwards * solution.acceleration[6 + elbow] < 0


def test_an_added_constraint_is_respected(robot):
    class Gently:
        def inequality(self, unknowns):
            most = np.full(JOINT_COUNT, 2.0)
            return Inequality(unknowns.layout.joint_accelerations, -most, most)

    free = solved(robot, joints=20.0)
    held = solved(robot, joints=20.0, extra=[Gently()])
    assert np.abs(free.acceleration[6:]).max() > 10
    assert np.abs(held.acceleration[6:]).max() == pytest.approx(2, abs=1e-3)
