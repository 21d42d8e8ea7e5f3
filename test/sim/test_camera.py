import numpy as np
import pytest
from sim.loops import MODEL, Loop

from hpf_control import Operator, WalkingController, presets
from hpf_core import rotations
from hpf_sim.camera import Camera


@pytest.mark.slow
def test_the_head_turns_as_the_headset_does_and_the_camera_sees_it():
    loop = Loop(WalkingController(MODEL, presets.ICUB))
    rest, camera, floors = loop.robot.agent.joint_positions, Camera(loop.scenario.plant), []
    level = loop.robot.pose("head")[1]
    for turn in ([0.1, 0.4, 0.5], [-0.1, -0.25, -0.3]):  # down and left, then up and right
        loop.run(2.5, Operator(rest, head=rotations.exp(turn)))
        found = rotations.compose(loop.robot.pose("head")[1], rotations.inverse(level))
        np.testing.assert_allclose(rotations.log(found), turn, atol=0.04)
        floors.append(camera.picture(loop.scenario.plant.data.qpos).any(axis=(1, 2)))
    camera.close()
    assert floors[0].mean() > floors[1].mean() + 0.3 and floors[1][-1] and not floors[1][0]
