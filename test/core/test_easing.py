"""The minimum-jerk profile."""

import pytest
from numpy.polynomial import Polynomial

from hpf_core.easing import eased


def test_it_goes_from_rest_at_zero_to_rest_at_one():
    profile = eased(Polynomial([0, 1]))
    assert [profile.deriv(order)(0) for order in range(3)] == pytest.approx([0, 0, 0])
    assert [profile.deriv(order)(1) for order in range(3)] == pytest.approx([1, 0, 0])
