"""The thesis's experiments, closed loop in MuJoCo."""

import mujoco
import numpy as np
import pytest

from hpf_control import Command, Contact, Robot, presets
from hpf_core import rotations
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup, run
from hpf_sim.scenarios import SCENARIOS, live_scenario


def results(name, **setup):
    found = run(SCENARIOS[name](Setup(**setup))).results
    assert found["success"], found
    return found


@pytest.mark.parametrize("name", ["standing", "standup-two-robots"])
def test_nothing_holds_a_limp_robot_up(name):
    plant = live_scenario(name)(Setup()).plant
    start = plant.robot.com[2]
    assert plant.model.eq_type.tolist() in ([], [int(mujoco.mjtEq.mjEQ_CONNECT)] * 2)
    for _ in range(300):
        plant.step(Command(np.zeros(32)))
    assert plant.robot.com[2] < start - 0.05


def test_the_controllers_model_is_the_plants_and_the_motors_are_limited():
    plant = live_scenario("standing")(Setup()).plant
    for _ in range(10):
        plant.step(Command(np.random.default_rng(0).normal(0, 0.5, 32)))
    robot = Robot(plant.robot.agent.model, floating=True).update(plant.robot.sense())
    np.testing.assert_allclose(robot.com, plant.robot.com, atol=1e-6)
    np.testing.assert_allclose(
        robot.jacobian(Contact("l_hand"))[0] @ robot.velocity,
        plant.robot.twist("l_hand"),
        atol=1e-6,
    )
    limited = np.isfinite(robot.torque_limits)
    plant.step(Command(1e3 * limited))
    np.testing.assert_allclose(plant.robot.torques[limited], robot.torque_limits[limited])


def test_only_pushes_along_the_path_advance_the_leg():
    found = results("leg-advancement")
    a, b, c, *others = (found[f"advance_{name}_s"] for name in "abcdef")
    assert a > max(b, c) and min(b, c) > 0.2 * a and np.abs(others).max() < 0.05 * a
    assert found["unpushed_error_mm"] < 1 and found["unpushed_lead_s"] < 1e-6
    assert found["greatest_psi_dot"] <= 10


def test_the_arm_hurries_along_its_path_and_stays_on_it():
    found = results("arm-advancement")
    assert found["pushed_along_time_s"] < 0.7 * found["unpushed_time_s"]
    assert found["pushed_across_time_s"] == pytest.approx(found["unpushed_time_s"], rel=0.02)
    assert found["pushed_across_worst_error_mm"] < 10


def test_help_lowers_the_lyapunov_integral():
    aware, classical = (
        results("standup-two-robots", law=law) for law in ("partner-aware", "classical")
    )
    assert aware["states_passed"] == 4 and aware["rise_m"] >= 0.1 and aware["final_error_mm"] < 10
    assert aware["lyapunov_integral"] < 0.9 * classical["lyapunov_integral"]


@pytest.mark.parametrize("setup", [{"hindering": True}, {"imperfections": Imperfections(0)}])
def test_it_stands_up_against_the_odds(setup):
    assert results("standup-two-robots", **setup)["worst_error_mm"] < 30


def test_a_persons_estimated_torques_serve_as_the_partners():
    assert 0 < results("standup-human")["partner_torque_error_nm"] < 3


def test_a_grip_reads_as_equal_and_opposite_forces_at_its_point():
    scenario = SCENARIOS["standup-human"](Setup())
    plant, grip = scenario.plant, presets.partner_of(scenario.partner_model).hands[0]
    for _ in range(10):
        plant.step(Command(np.zeros(32)))
    ends = (plant.robot, "l_hand"), (plant.bodies["partner"], grip.link)
    ours, theirs = (body.wrench(link) for body, link in ends)
    forces = [rotations.rotate(body.pose(link)[1], body.wrench(link)[:3]) for body, link in ends]
    assert np.linalg.norm(ours[:3]) > 1
    np.testing.assert_allclose(forces[0], -forces[1], atol=1e-9)
    np.testing.assert_allclose(
        [ours[3:], theirs[3:]], [np.zeros(3), np.cross(grip.position, theirs[:3])], atol=1e-9
    )
