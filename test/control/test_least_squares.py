import numpy as np
import pytest
from scipy.optimize import lsq_linear

from hpf_control.least_squares import BoundedLeastSquares
from hpf_core.errors import SolverError

pytestmark = pytest.mark.parametrize("solver", ["daqp", "osqp"])


def test_the_optimum_in_a_box_is_scipys(solver):
    random = np.random.default_rng(0)
    A, b = random.normal(size=(9, 5)), random.normal(size=9)
    most = np.full(5, 0.2)
    expected = lsq_linear(A, b, (-most, most), method="bvls")
    assert expected.active_mask.any()
    found = BoundedLeastSquares(solver).solve(A, b, np.eye(5), -most, most)
    np.testing.assert_allclose(found, expected.x, atol=1e-4)


def test_conflicting_limits_are_an_error(solver):
    lower = np.array([1.0, -np.inf])
    upper = np.array([np.inf, -1.0])
    with pytest.raises(SolverError, match="cannot all hold"):
        BoundedLeastSquares(solver).solve(np.eye(1), np.zeros(1), np.ones((2, 1)), lower, upper)
