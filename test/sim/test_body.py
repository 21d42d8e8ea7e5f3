import numpy as np
import pytest

from hpf_control import Command, presets
from hpf_core import rotations
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup
from hpf_sim.scenarios import SCENARIOS
from hpf_sim.scenarios.standing import Standing


def test_each_joint_sensor_has_its_stated_noise():
    robot = Standing(Setup(imperfections=Imperfections(0))).plant.robot
    states = [robot.sense() for _ in range(100)]
    stated = {"joint_positions": 5e-4, "joint_velocities": 0.02, "joint_torques": 0.2}
    for name, deviation in stated.items():
        readings = [getattr(state, name) for state in states]
        assert np.std(readings, axis=0).mean() == pytest.approx(deviation, rel=0.05)


def test_the_feet_of_a_robot_at_rest_carry_its_weight():
    scenario = Standing(Setup())
    for _ in range(200):
        scenario.plant.step(None)
    weight = 9.81 * scenario.plant.model.body_mass.sum()
    force = sum(map(scenario.plant.robot.force, scenario.sensors))
    np.testing.assert_allclose(force, [0, 0, weight], atol=0.01 * weight)


@pytest.mark.slow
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
