import numpy as np
import pytest

from hpf_control import Command
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup
from hpf_sim.scenarios.standing import Standing


def plant_with(imperfections):
    return Standing(Setup(imperfections=imperfections)).plant


def test_an_imperfect_robot_has_another_mass_and_friction_in_its_joints():
    perfect, imperfect = plant_with(None).model, plant_with(Imperfections(0)).model
    assert abs(imperfect.body_mass.sum() / perfect.body_mass.sum() - 1) == pytest.approx(
        0.1, abs=0.03
    )
    assert imperfect.dof_frictionloss.tolist() == [0] * 6 + [0.2] * 32
    assert not perfect.dof_frictionloss.any()


@pytest.mark.parametrize("imperfections, periods", [(None, 1), (Imperfections(0), 2)])
def test_a_command_takes_effect_at_once_or_a_period_late(imperfections, periods):
    plant = plant_with(imperfections)
    for _ in range(periods):
        assert not np.allclose(plant.robot.torques, 0.1)
        plant.step(Command(np.full(32, 0.1)))
    np.testing.assert_allclose(plant.robot.torques, 0.1)


def test_a_seed_gives_the_same_readings_and_another_seed_others():
    first, again, other = (plant_with(Imperfections(seed)).robot.sense() for seed in (1, 1, 2))
    np.testing.assert_array_equal(first.joint_torques, again.joint_torques)
    assert not np.allclose(first.joint_torques, other.joint_torques)
