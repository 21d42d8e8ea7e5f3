"""A user's URDF is the same robot to the controllers, their guard and the plant."""

import mujoco
import numpy as np
import pytest

from hpf_control import Command, Contact, Robot
from hpf_control.guard import Guard
from hpf_control.types import at_rest
from hpf_model import InputError, parse_model
from hpf_sim.plant import Plant
from hpf_sim.world import Agent

# A point mass on an empty link, behind a joint that is turned by a quaternion.
CRANE = """<robot name="crane" version="1.2">
<link name="world"/><link name="yoke"/>
<link name="boom"><inertial><origin xyz="1 0 0"/><mass value="500"/></inertial>
<collision><geometry><capsule radius="0.1" length="1"/></geometry></collision></link>
<joint name="root_joint" type="revolute"><parent link="world"/><child link="yoke"/>
<origin xyz="0 0 2" quat_xyzw="0 1 0 1"/><axis xyz="0 0 1"/>
<limit lower="-3" upper="3" effort="1500"/></joint>
<joint name="luff" type="revolute"><parent link="yoke"/><child link="boom"/>
<axis xyz="0 1 0"/><limit lower="-3" upper="3"/></joint>
</robot>"""
MODEL = parse_model(CRANE)
ANGLES = np.array([0.3, -0.4])
TOO_MUCH = Command(np.array([5000.0, 5000.0]))


def plant(model=MODEL):
    return Plant({"robot": Agent(model=model, joint_positions=ANGLES, floating=False)})


def test_pinocchio_and_mujoco_place_it_alike():
    running = plant()
    position, rotation = Robot(MODEL, floating=False).update(at_rest(ANGLES)).pose(Contact("boom"))
    boom = running.data.body("robot/boom")
    np.testing.assert_allclose(boom.xpos, position, atol=1e-12)
    np.testing.assert_allclose(boom.xmat.reshape(3, 3), rotation, atol=1e-12)
    assert rotation[2, 0] < -0.8  # the boom hangs down
    assert mujoco.mj_getTotalmass(running.model) == pytest.approx(500)
    assert Robot(MODEL, floating=True).mass_matrix.shape == (8, 8)


def test_the_guard_and_the_plant_hold_a_great_torque_limit():
    class Greedy:
        model = MODEL

        def step(self, state):
            return TOO_MUCH

    assert Guard(Greedy()).step(at_rest(ANGLES)).torques.tolist() == [1500, 5000]
    running = plant()
    running.step(TOO_MUCH)
    assert running.data.qfrc_actuator.tolist() == [1500, 5000]


def test_a_joint_that_moves_no_mass_is_refused():
    with pytest.raises(InputError, match="joint 'root_joint': it moves nothing that has mass"):
        plant(parse_model(CRANE.replace('"500"', '"0"')))
