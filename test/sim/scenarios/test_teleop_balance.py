import numpy as np
import pytest
from sim.loops import ELBOW, MODEL, Loop, successful_run

from hpf_control import BalancingController, BalancingParameters, Operator, presets
from hpf_wearables import read_motion

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["kick_v3_240hz", "upper_body_v4_60hz", "squat_walk_v4_30hz"])
def test_it_follows_a_real_operator_on_one_foot(data, name):
    found = successful_run("teleop-balance", motion=read_motion(data / f"mvnx/{name}.mvnx"))
    assert found.results["com_error_mm"] < 10
    assert found.results["upper_body_error_deg"] < 10
    assert found.results["raised_foot_down_s"] == 0
    assert found.log["right_fz"][:50].max() > 100  # it was down, and that showed


def test_it_gives_up_a_violent_posture_and_keeps_its_balance():
    loop = Loop(BalancingController(MODEL, presets.ICUB, BalancingParameters(smoothing=0.2)))
    loop.run(4, Operator(loop.wanted))
    wild = np.random.default_rng(0).uniform(-3, 3, (100, 32))
    loop.run(8, lambda time: Operator(wild[int(time / 0.6)]))
    assert loop.loads()[0] > 200
    assert min(signals["posture_pace"] for signals in loop.signals[400:]) < 0.5


def test_without_an_operator_it_puts_the_foot_down():
    loop = Loop(BalancingController(MODEL, presets.ICUB, BalancingParameters(support="right")))
    loop.run(4, Operator(loop.wanted))
    assert loop.loads()[0] == 0
    assert loop.run(5, None)[-1, ELBOW] == pytest.approx(1.6, abs=0.05)
    assert min(loop.loads()) > 120
