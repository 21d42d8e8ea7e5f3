import numpy as np
import pytest
from retargeting.robots import robot

from hpf_core import rotations
from hpf_model import InputError, Skeleton
from hpf_retargeting import Retargeter, RobotMap, load_robot
from hpf_retargeting.body import RobotBody
from hpf_retargeting.limbs import LEFT_LEG


def test_computed_offsets_are_the_thesiss_hand_made_ones(data):
    body = Retargeter(*robot(data, "icub"), Skeleton.from_height(1.7)).body
    for segment, degrees in (
        ("Pelvis", (0, 0, 180)),
        ("T8", (-90, -90, 0)),
        ("LeftFoot", (180, 0, 0)),
    ):
        by_hand = rotations.from_rpy(np.radians(degrees))
        assert np.abs(rotations.difference(body.in_link(segment)[1], by_hand)).max() < 0.01


def test_the_sole_is_the_urdfs_collision_box():
    corners = RobotBody(*load_robot("icub")).sole(LEFT_LEG)
    np.testing.assert_allclose(np.ptp(corners, axis=0), [0.16, 0.072, 0], atol=1e-3)


def test_half_a_limb_is_refused_unless_its_offset_is_given():
    model, _ = load_robot("g1")
    links = {"LeftUpperArm": "left_shoulder_yaw_link"}
    with pytest.raises(InputError, match="the direction of LeftUpperArm cannot be told"):
        RobotBody(model, RobotMap(links=links))
    body = RobotBody(model, RobotMap(links=links, offsets={"LeftUpperArm": (0, 0, 0.3)}))
    _, link_q_frame = body.in_link("LeftUpperArm")
    np.testing.assert_allclose(rotations.log(link_q_frame), [0, 0, 0.3], atol=1e-9)
