"""The force with hindsight, on noise with and without a load in it."""

import numpy as np
import pytest

from hpf_dynamics import DynamicsParameters
from hpf_dynamics.hands.records import blank_notes
from hpf_dynamics.hands.smoothing import smoothed_forces

TIME = np.arange(1200) / 60
NOISE = 15.0  # [N]


def smoothed(load, seed, seated=False):
    notes = blank_notes(len(TIME))
    notes["unexplained"] = np.random.default_rng(seed).normal(0, NOISE, (len(TIME), 3))
    notes["unexplained"][:, 2] += load
    notes["other_support"] = seated
    notes["variance"] = NOISE**2
    notes["bias_variances"] = 1.0
    return smoothed_forces(TIME, notes, DynamicsParameters(), TIME)


@pytest.mark.parametrize("seed", range(5))
def test_noise_is_no_force(seed):
    assert not smoothed(0.0, seed).any()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("force", "start", "stop"), [(-30, 4, 15), (-150, 8, 8.7), (80, -1, 3)])
def test_a_force_is_found_without_lag(force, start, stop, seed):
    load = force * np.clip(np.minimum(TIME - start, stop - TIME) / 0.2, 0, 1)
    found = smoothed(load, seed)
    assert np.sqrt(np.mean((found[:, 2] - load)[load != 0] ** 2)) < 0.15 * abs(force)
    assert np.mean(np.abs(found[load == 0])) < 0.5


def test_what_a_seat_bears_before_it_is_found_is_no_pull():
    settling = 100.0 * ((TIME > 4.6) & (TIME < 5))
    assert smoothed(settling, 0).max() > 50
    assert smoothed(settling, 0, seated=TIME >= 5).max() == 0


def test_too_few_notes_are_no_force():
    assert not smoothed_forces(TIME[:0], blank_notes(0), DynamicsParameters(), TIME).any()
