"""Resampling against analytic signals and SciPy's filter."""

import numpy as np
import pytest
from results import rms
from scipy import signal

from hpf_wearables import WrenchSeries


@pytest.mark.parametrize("rate", [10, 60, 240])
def test_resampling_keeps_slow_forces_and_folds_no_fast_ones(rate):
    stamps, time = np.arange(0, 12, 1 / 1000), np.arange(4, 8, 1 / rate)
    slow, fast = (100 * np.sin(2 * np.pi * frequency * stamps) for frequency in (1, 0.95 * rate))
    series = WrenchSeries("LeftFoot", stamps, np.tile((slow + fast)[:, None], 6))
    assert rms(series.resample(time, rate)[:, 2] - 100 * np.sin(2 * np.pi * time)) < 0.5


def test_a_long_gap_in_the_forces_is_left_empty_and_a_short_one_bridged():
    stamps = np.delete(np.arange(300) / 100, np.r_[50:55, 150:200])
    series = WrenchSeries("LeftFoot", stamps, np.tile(stamps[:, None], 6))
    values = series.resample(np.array([0.52, 1.75, 2.5, 3.5]), 60)[:, 0]
    np.testing.assert_allclose(values, [0.52, np.nan, 2.5, np.nan], atol=1e-4)


def test_the_low_pass_is_a_butterworth_filter_run_both_ways():
    stamps = np.arange(6000) / 1000
    noise = np.random.default_rng(0).normal(size=(len(stamps), 6))
    expected = signal.sosfiltfilt(signal.butter(6, 38, fs=1000, output="sos"), noise, axis=0)
    frames = slice(2000, 4000, 10)
    found = WrenchSeries("LeftFoot", stamps, noise).resample(stamps[frames], 100)
    np.testing.assert_allclose(found, expected[frames], atol=1e-6)
