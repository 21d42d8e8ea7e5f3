"""Which frames a fit may use."""

import numpy as np
import pytest

from hpf_dynamics.fitting.free_frames import free_frames

RATE = 50.0
TIME = np.arange(500) / RATE


def noise(size=0.01):
    return np.random.default_rng(0).normal(0, size, (len(TIME), 3))


@pytest.mark.parametrize("size", [0.0, 0.01, 0.1])
def test_noise_and_a_steady_sensor_error_disturb_nothing(size):
    assert free_frames(noise(size) + np.array([0.01, 0, -0.04]), RATE).mean() > 0.95


@pytest.mark.parametrize(
    "force", [(0, 0, 0.04), (0, 0, -0.7), (0.05, 0, 0)], ids=["load", "seat", "rail"]
)
def test_a_lasting_force_is_left_out_even_if_it_takes_most_of_the_time(force):
    free = free_frames(noise() + np.outer(TIME > 3, force), RATE)
    assert free[TIME < 2.3].all()
    assert not free[TIME > 3].any()


def test_a_load_throughout_leaves_nothing():
    assert not free_frames(noise() + np.array([0, 0, 0.1]), RATE).any()


def test_a_gap_costs_only_its_own_frames():
    gap = (TIME > 2) & (TIME < 6)
    np.testing.assert_array_equal(free_frames(np.where(gap[:, None], np.nan, noise()), RATE), ~gap)
