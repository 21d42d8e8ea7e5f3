"""The distance from a convex hull, against SciPy's least squares."""

import numpy as np
import pytest
from scipy.optimize import nnls

from hpf_dynamics.ground.supports.footprint import distance_outside


@pytest.mark.parametrize("seed", range(10))
def test_it_is_the_distance_to_the_nearest_mean_of_the_corners(seed):
    random = np.random.default_rng(seed)
    corners = random.normal(0, 0.2, (12, 2))
    for point in random.normal(0, 0.3, (20, 2)):
        summing_to_one = np.vstack([corners.T, np.full(12, 1e4)])
        _, distance = nnls(summing_to_one, [*point, 1e4])
        assert distance_outside(corners, *point) == pytest.approx(distance, abs=1e-6)
