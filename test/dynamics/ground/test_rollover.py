"""Where under a foot the pressure is, by the torque that it gives the ankle."""

import pytest

from benchmarks.people import score

pytestmark = pytest.mark.slow

# The largest RMS error [N m/kg]. The balance of moments alone gives 0.35, 0.14 and 0.16.
BOUNDS = {"run3_hamner_s08": 0.18, "childwalk_goncalves_p01": 0.12, "squat_falisse_s1": 0.13}


@pytest.mark.parametrize("name", BOUNDS)
def test_the_ankle_is_near_opensim(data, name):
    assert score(data / "trials" / name, "predicted").ankle < BOUNDS[name]
