import numpy as np
import pytest

from hpf_core.errors import InputError
from hpf_sim.scenario import Setup, rms, run
from hpf_sim.scenarios import SCENARIOS, scenario_named
from hpf_sim.scenarios.standing import Standing


class Briefly(Standing):
    def act(self, signals):
        self.end_by(0.2)
        return {"twice": 2 * self.plant.time}


def test_a_listed_scenario_runs_and_logs_a_row_a_period(monkeypatch):
    with pytest.raises(InputError, match="there is no scenario 'briefly'"):
        scenario_named("briefly")
    monkeypatch.setitem(SCENARIOS, "briefly", Briefly)
    found = run(scenario_named("briefly")(Setup()))
    np.testing.assert_allclose(found.log["twice"], 0.02 * np.arange(20))
    assert found.configurations["robot"].shape == (20, 7 + 32)
    assert found.results["success"]


def test_a_robot_that_falls_is_no_success():
    scenario = Standing(Setup())
    scenario.end_by(1.5)
    scenario.plant.robot.push("chest", np.array([150.0, 0, 0]))
    assert not run(scenario).results["success"]


def test_rms_is_of_the_rows_that_have_numbers():
    assert rms(np.array([[3, 4], [np.nan, 0], [0, 5]])) == 5
    assert np.isnan(rms(np.zeros((0, 2))))
