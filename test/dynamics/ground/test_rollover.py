"""Where under a foot the pressure is, by the torque that it gives the ankle."""

import pytest

from benchmarks.people import score

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["run3_hamner_s08", "childwalk_goncalves_p01", "squat_falisse_s1"])
def test_the_ankle_is_near_opensim_where_the_balance_of_moments_alone_is_not(data, name):
    assert score(data / "trials" / name, "predicted").ankle < 0.13
