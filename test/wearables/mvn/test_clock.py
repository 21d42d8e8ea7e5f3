"""MVN's clock against a jittery network."""

import numpy as np
import pytest

from hpf_wearables.mvn.clock import SuitClock


@pytest.mark.parametrize("rate", [240, 120, 100, 60, 50, 30])
@pytest.mark.parametrize("drift", [-2e-4, 2e-4])
def test_stamps_are_even_despite_jitter_and_follow_a_drifting_clock(rate, drift):
    clock, frames = SuitClock(), np.arange(120 * rate)
    sent = 5 + frames / rate * (1 + drift)
    arrivals = sent + np.random.default_rng(0).exponential(0.003, len(frames))
    stamps = np.array([clock.step(int(1000 * (n + 7) / rate), arrivals[n]) for n in frames])
    np.testing.assert_allclose(np.diff(stamps)[10:], 1 / rate, rtol=6e-4)
    assert abs(stamps[-1] - sent[-1]) < 0.005
