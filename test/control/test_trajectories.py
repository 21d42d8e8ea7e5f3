import numpy as np
import pytest

from hpf_control.trajectories import MinimumJerkFilter, MinimumJerkPath, sine_path
from hpf_core.errors import InputError

PATH = MinimumJerkPath([(0, 0, 0), (1, 0, 0), (1, 2, 0)], [2.0, 1.0])


@pytest.mark.parametrize("path", [PATH, sine_path(np.ones(3), np.array([0.05, 0, 0]), 0.1)])
def test_derivatives_match_finite_differences(path):
    for psi in np.random.default_rng(0).uniform(-0.5, 3.5, 20):
        differences = np.subtract(path(psi + 1e-6), path(psi - 1e-6)) / 2e-6
        np.testing.assert_allclose(path(psi)[1:], differences[:2], atol=1e-5)


def test_a_path_needs_a_duration_for_each_leg():
    with pytest.raises(InputError, match="duration"):
        MinimumJerkPath([(0, 0, 0), (1, 0, 0)], [0.0])


def test_the_filter_nearly_arrives_in_its_time():
    smoother = MinimumJerkFilter(np.zeros(1), 0.5)
    positions = [smoother.step(np.ones(1), 0.01)[0][0] for _ in range(150)]
    assert positions[0] < 1e-3 and positions[49] > 0.9 and max(positions) < 1.03
    assert positions[-1] == pytest.approx(1, abs=1e-3)
