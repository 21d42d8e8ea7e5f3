import numpy as np
import pytest

from hpf_control import MinimumJerkPath
from hpf_control.advancement import Advancement

PATH = MinimumJerkPath([(0, 0, 0), (1, 0, 0), (1, 2, 0)], [2.0, 1.0])


@pytest.mark.parametrize("seed", range(5))
def test_progress_stays_within_its_bounds_through_stops_and_past_the_end(seed):
    random, progress = np.random.default_rng(seed), Advancement(PATH)
    for _ in range(400):
        reference, _ = progress.step(0.01, *random.normal(0, 50, (2, 3)))
        assert 1 <= progress.rate <= 10 and np.isfinite(reference).all()
    assert progress.psi > 4.5


@pytest.mark.parametrize(
    ("force", "rate", "helpful"),
    [((10, 4, 0), 3, 10), ((-10, 0, 0), 1, 0), ((0, 10, 0), 1, 0), ((1, 0, 0), 1, 0)],
)
def test_only_a_firm_push_along_the_path_lets_it_keep_up_with_the_robot(force, rate, helpful):
    tangent = np.array([0.1, 0, 0])
    progress = Advancement(lambda psi: (psi * tangent, tangent, np.zeros(3)))
    for _ in range(100):
        _, kept = progress.step(0.01, 3 * tangent, np.array(force))
    assert progress.rate == pytest.approx(rate, abs=1e-3)
    np.testing.assert_allclose(kept, [helpful, 0, 0])
