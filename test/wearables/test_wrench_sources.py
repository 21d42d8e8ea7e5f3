"""Force-torque sensors on a link."""

import numpy as np
import pinocchio as pin
import pytest

from hpf_wearables.wrench_sources import FT_SHOES, LinkSensors, WrenchSource


def test_a_wrench_moves_to_its_link_as_in_pinocchio():
    random = np.random.default_rng(0)
    pose = pin.exp6(random.normal(size=6))
    wrench = pin.Force(random.normal(size=6))
    place = pin.SE3ToXYZQUAT(pose)
    source = WrenchSource(topic="tool", link="RightHand", position=place[:3], orientation=place[3:])
    np.testing.assert_allclose(source.to_link() @ wrench.vector, pose.act(wrench).vector)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_shoe_pushes_up_between_its_two_sensors(sign):
    shoe = LinkSensors(FT_SHOES[:2])
    assert not list(shoe.step("shoes/left/rear", 0.0, sign * np.array([0, 0, 100, 0, 0, 0])))
    ((_, wrench),) = shoe.step("shoes/left/front", 0.0, sign * np.array([0, 0, 300, 0, 0, 0]))
    assert (wrench[2], shoe.reversed) == (400, sign < 0)
    assert -wrench[4] / wrench[2] == pytest.approx(0.75 * 0.181101 - 0.0026)


def test_a_lone_insoles_position_is_not_its_centre_of_pressure():
    insole = LinkSensors([WrenchSource(topic="left", link="LeftFoot", position=(0.05, 0, -0.08))])
    ((_, wrench),) = insole.step("left", 0.0, np.array([0, 0, 400, 0, 0, 0]))
    assert wrench.tolist() == [0, 0, 400, 0, 0, 0]
    ((_, wrench),) = insole.step("left", 0.01, np.array([0, 0, 400, 1, -8, 0]))
    assert wrench.tolist() == pytest.approx([0, 0, 400, 1, -28, 0])
