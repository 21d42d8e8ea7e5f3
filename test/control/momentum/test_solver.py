import dataclasses

import numpy as np
import pytest

from hpf_control import Command, Robot, RobotState, WalkingController, presets
from hpf_control.guard import Guard
from hpf_control.least_squares import BoundedLeastSquares
from hpf_control.momentum import MomentumControl, MomentumParameters, Objective
from hpf_core.errors import SolverError
from hpf_sim.placing import standing

MODEL, FEET = presets.icub(), presets.ICUB_FEET
POSE = standing(MODEL, Robot(MODEL, floating=True).posture(presets.ICUB_STANDING), FEET, (0, 0, 0))
WRENCHES = {foot.link: np.array([0, 0, -162.0, 0, 0, 0]) for foot in FEET}
STATE = RobotState(0.0, POSE[7:], 0 * POSE[7:], POSE[:3], POSE[3:7], wrenches=WRENCHES)


def solved(rate, solver="daqp"):
    robot = Robot(MODEL, floating=True).update(STATE)
    control = MomentumControl(robot, MomentumParameters(solver=solver))
    objectives = [Objective(robot.momentum()[0], rate, 30.0), control.joints(0 * POSE[7:], 1.0)]
    return robot, control.torques(dict.fromkeys(FEET, np.inf), objectives), control.wrenches


def test_at_rest_the_feet_bear_the_weight():
    robot, _, wrenches = solved(np.zeros(6))
    assert [wrench[2] for wrench in wrenches.values()] == pytest.approx(
        [9.81 * robot.mass / 2] * 2, rel=0.01
    )


@pytest.mark.parametrize("seed", range(6))
def test_wild_demands_keep_within_friction_soles_and_motors_with_both_solvers(seed):
    rate = np.random.default_rng(seed).normal(0, 8, 6)
    robot, torques, wrenches = solved(rate)
    assert np.all(np.abs(torques) <= robot.torque_limits)
    for foot, (fx, fy, fz, mx, my, _) in wrenches.items():
        assert np.hypot(fx, fy) <= 0.6 * fz + 0.01
        assert abs(my) <= foot.half_size[0] * fz + 0.01 and abs(mx) <= foot.half_size[1] * fz + 0.01
    np.testing.assert_allclose(solved(rate, "osqp")[1], torques, atol=0.02 * np.abs(torques).max())


@pytest.mark.parametrize("solver", ["daqp", "osqp"])
def test_conflicting_limits_are_an_error(solver):
    rows, lower, upper = np.ones((2, 1)), np.array([1.0, -np.inf]), np.array([np.inf, -1.0])
    with pytest.raises(SolverError, match="cannot all hold"):
        BoundedLeastSquares(solver).solve(np.eye(1), np.zeros(1), rows, lower, upper)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"joint_velocities": np.full(32, np.nan)}, "NaN"),
        ({"base_position": np.array([np.inf, 0, 0])}, "NaN"),
        ({"time": -1.0}, "do not advance"),
        ({"time": 1.0}, "jump"),
        ({"base_position": POSE[:3] + 1}, "lost its balance"),
        ({"joint_velocities": np.full(32, 1e4)}, "cannot all hold"),
    ],
)
def test_a_fault_ends_in_a_lasting_hold_within_the_limits(change, cause):
    guard = Guard(WalkingController(MODEL, presets.ICUB), longest_step=0.1)
    assert guard.step(STATE).hold is None
    for state in (
        dataclasses.replace(STATE, **{"time": 0.01} | change),
        dataclasses.replace(STATE, time=0.02),
    ):
        command = guard.step(state)
        assert cause in guard.fault
        assert np.all(np.abs(command.torques) <= [joint.effort_limit for joint in MODEL.dofs])
        np.testing.assert_allclose(command.hold, POSE[7:])


def test_torques_that_are_not_finite_never_leave():
    class Broken:
        model = MODEL

        def step(self, state):
            return Command(np.full(32, np.nan))

    guard = Guard(Broken())
    assert np.isfinite(guard.step(STATE).torques).all() and "NaN" in guard.fault


@pytest.mark.parametrize(
    ("controller", "cause"),
    [(presets.stand_up, "not seated"), (presets.leg_swing, "not at the start")],
)
def test_a_controller_refuses_a_pose_that_it_cannot_start_from(controller, cause):
    guard = Guard(controller("classical"))
    guard.step(
        dataclasses.replace(STATE, wrenches=dict.fromkeys(guard.controller.sensors, np.zeros(6)))
    )
    assert cause in guard.fault
