"""Devices, and the remapper that merges them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hpf_wearables import Remapper, SensorStatus, WearableDevice, sensors


def test_a_device_has_the_status_of_its_worst_sensor():
    emg, heat = sensors.EmgSensor("biceps", full_scale=5), sensors.TemperatureSensor("skin")
    device = WearableDevice("band", [emg, heat])
    heat.update(0.0, 33.0)
    seen = [WearableDevice("empty").status(0), device.status(0)]
    for value, status in (
        (1, SensorStatus.CALIBRATING),
        (9, SensorStatus.OK),
        (np.nan, SensorStatus.OK),
    ):
        emg.update(0.0, value, status)
        seen.append(device.status(0))
    emg.update(0.0, 1.0)
    seen += [device.status(0), device.status(1)]
    assert [status.name for status in seen] == [
        "UNKNOWN", "WAITING_FOR_FIRST_READ", "CALIBRATING", "OVERFLOW", "ERROR", "OK", "TIMEOUT",
    ]  # fmt: skip


@given(st.integers(0, 10**6))
def test_an_answer_never_changes_as_more_readings_come(seed):
    random, sensor = np.random.default_rng(seed), sensors.VirtualJoint("knee")
    remapper, answers = Remapper([WearableDevice("exo", [sensor])]), {}
    times = np.cumsum(random.choice([0.002, 0.01, 0.03, 0.3], 30, p=[0.4, 0.4, 0.15, 0.05]))
    queries = random.uniform(times[0], times[-1], 20)
    for time in times:
        sensor.update(time, time)
        for query in queries:
            if values := remapper.at(query):
                np.testing.assert_array_equal(
                    answers.setdefault(query, values["exo/knee"]), values["exo/knee"]
                )
    assert len(answers) == len(queries)
    for query, (value,) in answers.items():
        before, after = times[times <= query][-1], times[times > query][0]
        if after - before < 0.1:
            assert value == pytest.approx(query, abs=0.0101)
        elif query - before > 0.0101:
            assert np.isnan(value)
