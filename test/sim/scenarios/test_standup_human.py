import pytest

from hpf_sim.scenario import Setup, rms, run
from hpf_sim.scenarios import SCENARIOS

pytestmark = pytest.mark.slow


def test_a_persons_estimated_torques_serve_as_the_partners():
    scenario = SCENARIOS["standup-human"](Setup())
    found = run(scenario).results
    error_of_no_estimate = rms(scenario.plant.bodies["partner"].torques)
    assert found["success"]
    assert 0 < found["partner_torque_error_nm"] < min(3, error_of_no_estimate / 2)
