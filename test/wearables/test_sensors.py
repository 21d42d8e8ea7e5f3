"""Typed sensors."""

import numpy as np

from hpf_core import rotations
from hpf_wearables import sensors


def test_orientations_are_interpolated_the_short_way():
    sensor = sensors.OrientationSensor("head")
    sensor.update(0.0, rotations.exp([0, 0, 0.1]))
    sensor.update(0.1, -rotations.exp([0, 0, 0.3]))
    np.testing.assert_allclose(rotations.log(sensor.at(0.05)), [0, 0, 0.2])
