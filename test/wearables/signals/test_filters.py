"""The smoother against its dense statement and its stated gain."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hpf_wearables.signals.filters import smooth


@given(
    st.lists(st.floats(-10, 10), min_size=3, max_size=3), st.sets(st.integers(1, 48), max_size=5)
)
def test_smoothing_keeps_a_parabola_across_gaps(coefficients, missing):
    parabola = np.polyval(coefficients, np.arange(50) / 60)[:, None]
    slots = np.delete(np.arange(50), list(missing))
    np.testing.assert_allclose(smooth(parabola[slots], slots, 60, 6), parabola, atol=1e-8)


def test_smoothing_solves_whittakers_problem():
    slots = np.delete(np.arange(50), [7, 8, 30])
    values = np.random.default_rng(0).normal(size=(len(slots), 2))
    observed = np.eye(50)[slots]
    roughness = np.diff(np.eye(50), 3, axis=0) / (2 * np.sin(np.pi * 6 / 60)) ** 3
    wanted = np.vstack([values, np.zeros((len(roughness), 2))])
    expected, *_ = np.linalg.lstsq(np.vstack([observed, roughness]), wanted, rcond=None)
    np.testing.assert_allclose(smooth(values, slots, 60, 6), expected, atol=1e-9)


def test_smoothing_halves_a_wave_at_the_cutoff():
    slots = np.arange(600)
    wave = np.sin(2 * np.pi * 6 * slots / 60)[:, None]
    np.testing.assert_allclose(smooth(wave, slots, 60, 6)[200:400], wave[200:400] / 2, atol=1e-6)
