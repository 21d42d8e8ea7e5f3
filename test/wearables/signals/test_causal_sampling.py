"""Forces at a suit's stamps, with look-ahead."""

import numpy as np
import pytest

from hpf_wearables import FilterParameters, WrenchSeries
from hpf_wearables.sensors import ForceTorqueSensor

LIVE = FilterParameters(causal=True, look_ahead=0.05)
FRAMES = np.arange(24, 216) / 240


def ramp(times):
    return WrenchSeries("LeftFoot", times, np.outer(times, np.ones(6)))


def test_a_slow_sensor_is_read_without_delay():
    series = ramp(np.arange(100) / 100)
    prompt = series.resample(FRAMES, 240, FilterParameters(causal=True))
    assert np.abs(prompt[:, 0] - FRAMES).max() > 0.009
    np.testing.assert_allclose(series.resample(FRAMES, 240, LIVE)[:, 0], FRAMES, atol=0.0021)


@pytest.mark.parametrize(("lost", "is_bridged"), [(9, True), (30, False)])
def test_a_gap_is_not_filled_from_beyond_the_look_ahead(lost, is_bridged):
    series = ramp(np.delete(np.arange(100), np.arange(40, 40 + lost)) / 100)
    found = series.resample(FRAMES, 240, LIVE)
    assert np.isfinite(found).all() == is_bridged
    sensor = ForceTorqueSensor("LeftFoot", look_ahead=LIVE.look_ahead)
    for time, wrench in zip(series.time, series.values, strict=True):
        sensor.update(time, wrench)
    np.testing.assert_array_equal([sensor.at(time) for time in FRAMES], found)
    for time, wrench in zip(FRAMES, found, strict=True):
        spoilt = series.values + 1e3 * (series.time > time + 0.0505)[:, None]
        again = WrenchSeries("LeftFoot", series.time, spoilt).resample(np.array([time]), 240, LIVE)
        np.testing.assert_array_equal(again[0], wrench)
