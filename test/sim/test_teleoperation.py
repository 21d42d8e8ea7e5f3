import dataclasses

import numpy as np
import pytest

from hpf_control import (
    BalancingController,
    BalancingParameters,
    Operator,
    WalkingController,
    WalkingParameters,
    presets,
)
from hpf_core import rotations
from hpf_sim.camera import Camera
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup, run
from hpf_sim.scenarios.teleoperation import Standing, TeleopBalance, TeleopWalk
from hpf_wearables import read_motion

MODEL = presets.icub()
ELBOW, TORSO = MODEL.dof_index("l_elbow"), MODEL.dof_index("torso_yaw")


class Loop:
    """The standing iCub, with an operator who is a function of time."""

    def __init__(self, controller):
        self.scenario, self.controller = Standing(Setup()), controller
        self.robot = self.scenario.plant.robot
        self.wanted = self.robot.agent.joint_positions.copy()
        self.wanted[[ELBOW, TORSO]] = 1.6, 0.4

    def run(self, duration, operator):
        """Returns the joints, a row a period."""
        plant, rows = self.scenario.plant, []
        for _ in range(round(100 * duration)):
            now = operator(plant.time) if callable(operator) else operator
            command = self.controller.step(dataclasses.replace(self.scenario.sense(), operator=now))
            plant.step(command)
            rows.append(self.robot.configuration[7:])
        self.signals = command.signals
        assert self.robot.com[2] > 0.4
        return np.array(rows)

    def loads(self):
        return [-self.robot.wrench(foot.link)[2] for foot in presets.ICUB_FEET]


@pytest.mark.parametrize("name", ["kick_v3_240hz", "upper_body_v4_60hz", "squat_walk_v4_30hz"])
def test_it_follows_a_real_operator_on_one_foot(data, name):
    found = run(TeleopBalance(Setup(motion=read_motion(data / f"mvnx/{name}.mvnx")))).results
    assert found["success"] and found["com_error_mm"] < 10
    assert found["raised_foot_down_s"] == 0 and found["upper_body_error_deg"] < 10


def test_it_gives_up_a_violent_posture_and_keeps_its_balance():
    loop = Loop(BalancingController(MODEL, presets.ICUB, BalancingParameters(smoothing=0.2)))
    loop.run(4, Operator(loop.wanted))
    wild = np.random.default_rng(0).uniform(-3, 3, (100, 32))
    loop.run(8, lambda time: Operator(wild[int(time / 0.6)]))
    assert loop.loads()[0] > 200


def test_without_an_operator_it_puts_the_foot_down():
    loop = Loop(BalancingController(MODEL, presets.ICUB, BalancingParameters(support="right")))
    loop.run(4, Operator(loop.wanted))
    assert loop.loads()[0] == 0
    assert loop.run(5, None)[-1, ELBOW] == pytest.approx(1.6, abs=0.05)
    assert min(loop.loads()) > 120


def test_an_imperfect_robot_walks_at_the_thesis_speed_and_stops(data):
    motion = read_motion(data / "mvnx/squat_walk_v4_30hz.mvnx")
    result = run(TeleopWalk(Setup(motion=motion, imperfections=Imperfections(0), push=20)))
    found, gain = result.results, result.log["following_gain"]
    assert found["success"] and found["walking_com_error_mm"] < 15
    assert (
        found["speed_m_s"] >= 0.23 and found["distance_m"] >= 2 and found["stopping_time_s"] < 1.1
    )
    assert (gain[300], gain[900], gain[-1]) == (1, 0, 1) and np.abs(np.diff(gain)).max() < 0.03


def test_a_command_beyond_its_ability_is_clamped():
    loop = Loop(WalkingController(MODEL, presets.ICUB, WalkingParameters(arms_follow=True)))
    joints = loop.run(6, Operator(loop.wanted, np.array([3.0, 1.0, 5.0])))
    assert loop.signals["clamped"]
    assert joints[-1, ELBOW] == pytest.approx(1.6, abs=0.1) and abs(joints[-1, TORSO]) < 0.1
    backwards = rotations.rotate(loop.robot.configuration[3:7], [1, 0, 0])
    assert 1.0 < np.arctan2(-backwards[1], -backwards[0]) < 0.4 * 6


def test_it_finishes_its_step_holds_and_re_engages_without_a_jump():
    loop = Loop(WalkingController(MODEL, presets.ICUB))
    loop.run(3.0, Operator(loop.wanted, np.array([0.25, 0, 0])))
    assert min(loop.loads()) == 0  # in mid-step
    held = loop.run(4, None)
    assert loop.signals["state"] == 1 and min(loop.loads()) > 120
    assert np.ptp(held[-50:], axis=0).max() < 0.01
    loop.wanted[ELBOW] = 0.4
    joints = loop.run(2.5, Operator(loop.wanted))
    assert joints[-1, ELBOW] == pytest.approx(0.4, abs=0.05)
    assert np.abs(np.diff(joints, axis=0)).max() < 0.02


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
