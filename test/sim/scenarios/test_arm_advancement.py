import pytest
from sim.loops import successful_run

pytestmark = pytest.mark.slow


def test_the_arm_hurries_along_its_path_and_stays_on_it():
    result = successful_run("arm-advancement")
    found = result.results
    assert result.log["force_x"].max() == pytest.approx(15, rel=0.01)  # the push across
    assert found["pushed_along_time_s"] < 0.7 * found["unpushed_time_s"]
    assert found["pushed_across_time_s"] == pytest.approx(found["unpushed_time_s"], rel=0.02)
    assert found["pushed_across_worst_error_mm"] < 10
