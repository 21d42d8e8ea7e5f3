import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hpf_control import Gains
from hpf_control.feedback_laws import feedback

GAINS = Gains()
VECTORS = arrays(float, 6, elements=st.floats(-10, 10))


@pytest.mark.slow
@settings(derandomize=True, max_examples=300, deadline=None)
@given(VECTORS, VECTORS, VECTORS)
def test_only_help_changes_the_fall_of_the_lyapunov_function_and_hastens_it(
    error, integral, partner
):
    def rate(keep_help):
        change = feedback(GAINS, error, integral, partner, keep_help=keep_help).acceleration
        later, earlier = (
            feedback(
                GAINS, error + dt * change, integral + dt * error, partner, keep_help=False
            ).lyapunov
            for dt in (1e-4, -1e-4)
        )
        return (later - earlier) / 2e-4

    assert rate(False) == pytest.approx(-GAINS.damping * error @ error, abs=1e-5)
    assert rate(True) <= rate(False) + 1e-5
    if partner @ error >= 0:
        assert rate(True) == rate(False)
    else:
        kept = max(partner @ error, -GAINS.most_help * error @ error)
        assert rate(True) - rate(False) == pytest.approx(kept, abs=1e-5)


def test_help_is_a_negative_alpha_and_is_kept_whole():
    error, partner = np.array([1.0, 0, 0]), np.array([-2.0, 5, 0])
    aware, classical = (
        feedback(GAINS, error, 0 * error, partner, keep_help=keep) for keep in (True, False)
    )
    assert aware.alpha == -2
    np.testing.assert_allclose(aware.acceleration - classical.acceleration, [-2, 0, 0])


def test_the_law_is_continuous_at_zero_error():
    for size in (0.0, 1e-300, 1e-9):
        law = feedback(GAINS, np.full(3, size), np.zeros(3), np.full(3, -50.0), keep_help=True)
        assert np.abs(law.acceleration).max() <= 60 * size
