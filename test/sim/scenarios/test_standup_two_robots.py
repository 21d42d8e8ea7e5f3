import pytest
from sim.loops import successful_run

from hpf_sim.plant import Imperfections

pytestmark = pytest.mark.slow


def test_help_lowers_the_lyapunov_integral():
    aware, classical = (
        successful_run("standup-two-robots", law=law).results
        for law in ("partner-aware", "classical")
    )
    assert aware["states_passed"] == 4 and aware["rise_m"] >= 0.1 and aware["final_error_mm"] < 10
    assert aware["lyapunov_integral"] < 0.9 * classical["lyapunov_integral"]


def test_it_stands_up_against_a_partner_who_presses_it_down():
    found = successful_run("standup-two-robots", hindering=True)
    rising = (found.log["state"] > 1) & (found.log["arrived"] == 0)
    assert found.log["force_z"][rising].mean() < -5
    assert found.results["worst_error_mm"] < 30


def test_an_imperfect_robot_stands_up():
    found = successful_run("standup-two-robots", imperfections=Imperfections(0))
    assert found.results["worst_error_mm"] < 30
