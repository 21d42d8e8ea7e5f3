import mujoco
import numpy as np
import pytest

from hpf_control import Command, Contact, Robot
from hpf_sim.scenario import Setup
from hpf_sim.scenarios import live_scenario


@pytest.mark.parametrize(
    "name, grips", [("standing", 0), pytest.param("standup-two-robots", 2, marks=pytest.mark.slow)]
)
def test_nothing_holds_a_limp_robot_up(name, grips):
    plant = live_scenario(name)(Setup()).plant
    start = plant.robot.com[2]
    assert plant.model.eq_type.tolist() == [int(mujoco.mjtEq.mjEQ_CONNECT)] * grips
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
    assert limited.any()
    plant.step(Command(1e3 * limited))
    np.testing.assert_allclose(plant.robot.torques[limited], robot.torque_limits[limited])
