import numpy as np
import pytest
from sim.loops import ELBOW, MODEL, TORSO, Loop

from hpf_control import Operator, WalkingController, WalkingParameters, presets
from hpf_core import rotations
from hpf_sim.plant import Imperfections
from hpf_sim.scenario import Setup, run
from hpf_sim.scenarios.teleop_walk import TeleopWalk
from hpf_wearables import read_motion

pytestmark = pytest.mark.slow


def test_an_imperfect_robot_walks_at_the_thesis_speed_and_stops(data):
    motion = read_motion(data / "mvnx/squat_walk_v4_30hz.mvnx")
    result = run(TeleopWalk(Setup(motion=motion, imperfections=Imperfections(0), push=20)))
    found, gain = result.results, result.log["following_gain"]
    assert found["success"] and found["walking_com_error_mm"] < 15
    assert (
        found["speed_m_s"] >= 0.23 and found["distance_m"] >= 2 and found["stopping_time_s"] < 1.1
    )
    assert (gain[300], gain[900], gain[-1]) == (1, 0, 1) and np.abs(np.diff(gain)).max() < 0.03


def test_the_push_is_to_the_left_and_lasts_a_tenth_of_a_second(data):
    motion = read_motion(data / "mvnx/squat_walk_v4_30hz.mvnx")
    scenario = TeleopWalk(Setup(motion=motion, push=20))
    plant = scenario.plant
    impulse = np.zeros(3)
    for period in range(2000):
        plant.data.time = period / 100
        scenario.act({})
        impulse += plant.data.xfrc_applied[:, :3].sum(axis=0) / 100
    np.testing.assert_allclose(impulse, [0, 2, 0], atol=1e-3)


def test_a_command_beyond_its_ability_is_clamped():
    loop = Loop(WalkingController(MODEL, presets.ICUB, WalkingParameters(arms_follow=True)))
    joints = loop.run(6, Operator(loop.wanted, np.array([3.0, 1.0, 5.0])))
    assert loop.signals[-1]["clamped"]
    assert joints[-1, ELBOW] == pytest.approx(1.6, abs=0.1) and abs(joints[-1, TORSO]) < 0.1
    backwards = rotations.rotate(loop.robot.configuration[3:7], [1, 0, 0])
    assert 1.0 < np.arctan2(-backwards[1], -backwards[0]) < 0.4 * 6


def test_it_finishes_its_step_holds_and_re_engages_without_a_jump():
    loop = Loop(WalkingController(MODEL, presets.ICUB))
    loop.run(3.0, Operator(loop.wanted, np.array([0.25, 0, 0])))
    assert min(loop.loads()) == 0  # in mid-step
    held = loop.run(4, None)
    assert loop.signals[-1]["state"] == 1 and min(loop.loads()) > 120
    assert np.ptp(held[-50:], axis=0).max() < 0.01
    loop.wanted[ELBOW] = 0.4
    joints = loop.run(2.5, Operator(loop.wanted))
    assert joints[-1, ELBOW] == pytest.approx(0.4, abs=0.05)
    assert np.abs(np.diff(joints, axis=0)).max() < 0.02
