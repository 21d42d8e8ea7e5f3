import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hpf_control import Gains, MinimumJerkPath
from hpf_control.advancement import Advancement
from hpf_control.feedback_laws import feedback
from hpf_control.trajectories import MinimumJerkFilter, sine_path
from hpf_model import InputError

GAINS = Gains()
VECTORS = arrays(float, 6, elements=st.floats(-10, 10))
PATH = MinimumJerkPath([(0, 0, 0), (1, 0, 0), (1, 2, 0)], [2.0, 1.0])


@settings(derandomize=True, max_examples=300, deadline=None)
@given(VECTORS, VECTORS, VECTORS)
def test_help_never_makes_the_lyapunov_function_fall_slower(error, integral, partner):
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


@pytest.mark.parametrize("seed", range(5))
def test_progress_stays_within_its_bounds_through_stops_and_past_the_end(seed):
    random, progress = np.random.default_rng(seed), Advancement(PATH)
    for _ in range(400):
        reference, _ = progress.step(0.01, *random.normal(0, 50, (2, 3)))
        assert 1 <= progress.rate <= 10 and np.isfinite(reference).all()
    assert progress.psi > 4.5
