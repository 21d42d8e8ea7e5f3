"""The suit as a wearable device."""

import contextlib
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wearables.datagrams import decode, packed, poses

from hpf_model import InputError
from hpf_wearables.mvn.decoder import MvnDecoder
from hpf_wearables.mvn.suit import XsensSuit
from hpf_wearables.sensors import Gyroscope, SensorStatus


@pytest.mark.parametrize("extra", [0, 6], ids=["44 bytes", "68 bytes"])
def test_the_suit_as_a_device_has_its_trackers_and_joints(extra):
    suit, decoder = XsensSuit(), MvnDecoder()
    assert suit.status(0.0) is SensorStatus.WAITING_FOR_FIRST_READ
    tracker = struct.pack(f">i{10 + extra}f", 7, 1, 0, 0, 0, 1, 2, 3, *[9] * extra, 4, 5, 6)
    knee, ergonomic = (struct.pack(">2i3f", *ids, 0, 0, 90) for ids in ((4098, 4353), (256, 1280)))
    for counter in range(3):
        for kind, records in ((2, poses()), (23, [tracker]), (20, [knee, ergonomic])):
            suit.receive(packed(kind, counter, records), counter / 100)
    assert suit["Head/magnetic_field"].at(0.02).tolist() == [4, 5, 6]
    assert suit["jRightKnee/flexion"].at(0.02) == pytest.approx(np.pi / 2)
    assert any(isinstance(sensor, Gyroscope) for sensor in suit.sensors.values()) == bool(extra)
    assert (suit.status(0.02), suit.status(1.0)) == (SensorStatus.OK, SensorStatus.TIMEOUT)
    others = (
        packed(24, 0, [struct.pack(">9f", *range(9))]),
        packed(25, 0, [b"\0\0\0\x0c12:30:01.250"]),
    )
    decode(others, decoder=decoder)
    assert (decoder.centre_of_mass.tolist(), decoder.time_code) == ([0, 1, 2], "12:30:01.250")


@given(st.sampled_from([2, 12, 13, 20, 21, 22, 23, 24, 25]), st.binary(max_size=200), st.booleans())
def test_any_payload_is_read_or_refused(kind, payload, old):
    suit = XsensSuit()
    for counter in range(2):
        suit.receive(packed(2, counter, poses()), counter / 100)
    with contextlib.suppress(InputError):
        suit.receive(packed(kind, 2, [payload], old=old), 0.02)
    suit.receive(packed(2, 3, poses()), 0.03)
    assert suit["Pelvis"].at(0.01)[2] == 1
