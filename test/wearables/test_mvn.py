"""MVN's stream: real datagrams, bytes packed by hand from the specification, and a bad network."""

import contextlib
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from motions import SKELETON, poses_of, swaying
from ros_harness import free_port

from hpf_model import InputError, Skeleton
from hpf_wearables.mvn.clock import SuitClock
from hpf_wearables.mvn.decoder import MvnDecoder
from hpf_wearables.mvn.protocol import cut_datagrams
from hpf_wearables.mvn.receiver import Receiver
from hpf_wearables.mvn.sender import connect, sample_datagrams, scale_datagrams
from hpf_wearables.mvn.suit import XsensSuit
from hpf_wearables.sensors import Gyroscope, SensorStatus

SAMPLES = list(swaying(60))


def packed(kind, counter, records, *, fragment=0x80, character=0, old=False):
    payload = b"".join(records)
    tail = bytes(7) if old else struct.pack(">3B2xH", 23, 0, 0, len(payload))
    fields = counter, fragment, len(records), counter * 10 % 2**31, character
    return b"MXTP%02d" % kind + struct.pack(">IBBIB", *fields) + tail + payload


def poses(count=23):
    return [struct.pack(">i7f", row + 1, row, 0, 1, 0.6, 0, 0, 0.8) for row in range(count)]


def decode(datagrams, period=1 / 180, decoder=None):
    decoder, samples = decoder or MvnDecoder(), []
    for number, datagram in enumerate(datagrams):
        with contextlib.suppress(InputError):
            samples += decoder.step(datagram, number * period)
    return samples


def test_real_datagrams_fit_each_other(data):
    euler, pose, metadata, scale = (
        (data / "stream" / f"mxtp{kind}.bin").read_bytes() for kind in ("01", "02", "12", "13")
    )
    following, decoder = pose[:6] + struct.pack(">I", 6682) + pose[10:], MvnDecoder()
    (sample,) = decode([metadata, scale, euler, pose, following], decoder=decoder)
    assert decoder.metadata["name"] == "Factory"
    y_up = np.frombuffer(euler[24:], ">f4").reshape(23, 7)[:, 1:4] / 100
    np.testing.assert_allclose(sample.positions, y_up[:, [2, 0, 1]], atol=1e-5)
    measured = Skeleton.from_pose(sample.positions, sample.orientations)
    np.testing.assert_allclose(measured.offsets, decoder.skeleton.offsets, atol=0.02)


@pytest.mark.parametrize("old", [False, True])
def test_fragments_props_fingers_and_other_characters(old):
    records, datagrams = poses(23 + 2 + 40), []
    for counter in range(3):
        parts = [(0x82, records[40:]), (0, records[:10]), (1, records[10:40])]
        datagrams += [packed(2, counter, part, fragment=n, old=old) for n, part in parts]
        datagrams += [packed(2, 900, poses(), character=1, old=old), packed(99, counter, [b"?"])]
    samples = decode(datagrams)
    assert len(samples) == 3
    assert samples[-1].positions[:, 0].tolist() == list(range(23))
    np.testing.assert_allclose(samples[-1].orientations[0], [0, 0, 0.8, 0.6], atol=1e-6)


def test_rates_come_with_types_21_and_22_and_the_scale_with_13():
    datagrams = [d for number, s in enumerate(SAMPLES) for d in sample_datagrams(s, number)]
    decoder = MvnDecoder()
    samples = decode([*scale_datagrams(SKELETON), *datagrams], decoder=decoder)
    assert decoder.skeleton.height == pytest.approx(1.75)
    for found, sent in zip(samples, SAMPLES, strict=True):
        for name in ("positions", "linear_accelerations", "angular_velocities"):
            np.testing.assert_allclose(getattr(found, name), getattr(sent, name), atol=1e-5)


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


def test_the_counter_may_wrap_and_mvn_may_restart():
    poses_only = list(poses_of(swaying(60, 1)))
    first = [sample_datagrams(s, 2**32 - 30 + number)[0] for number, s in enumerate(poses_only)]
    again = [sample_datagrams(s, number)[0] for number, s in enumerate(poses_only)]
    times = np.array([sample.time for sample in decode(first + again, period=1 / 60)])
    np.testing.assert_allclose(times[:61], np.arange(61) / 60, atol=1e-3)
    assert times[61] - times[60] < 0.5
    assert times[-1] == pytest.approx(121 / 60, abs=0.01)


@given(st.integers(0, 10**6))
def test_a_bad_network_never_gives_a_wrong_or_an_old_sample(seed):
    random, decoder, found = np.random.default_rng(seed), MvnDecoder(), []
    for number, sample in enumerate(SAMPLES):
        datagrams = sample_datagrams(sample, number)
        if 5 < number < 80:
            datagrams += sample_datagrams(SAMPLES[old := number - random.integers(5)], old)
            datagrams = [d for d in datagrams if random.random() < 0.8]
            datagrams += [d[: random.integers(len(d))] for d in datagrams[:1]]
            datagrams += [random.bytes(100), b"MXTP02" + random.bytes(754)]
            random.shuffle(datagrams)
        for datagram in datagrams:
            with contextlib.suppress(InputError):
                found += decoder.step(datagram, sample.time)
    frames = [round(sample.time * 60) for sample in found]
    assert frames == sorted(set(frames))
    assert frames[-10:] == list(range(111, 121))
    for frame, sample in zip(frames, found, strict=True):
        np.testing.assert_allclose(sample.positions, SAMPLES[frame].positions, atol=1e-5)


@given(st.sampled_from([2, 12, 13, 20, 21, 22, 23, 24, 25]), st.binary(max_size=200), st.booleans())
def test_any_payload_is_read_or_refused(kind, payload, old):
    suit = XsensSuit()
    for counter in range(2):
        suit.receive(packed(2, counter, poses()), counter / 100)
    with contextlib.suppress(InputError):
        suit.receive(packed(kind, 2, [payload], old=old), 0.02)
    suit.receive(packed(2, 3, poses()), 0.03)
    assert suit["Pelvis"].at(0.01)[2] == 1


@given(st.integers(1, 900), st.booleans())
def test_tcp_is_cut_into_datagrams_wherever_it_breaks(size, old):
    sent = [
        packed(kind, 1, part, old=old) for kind, part in ((12, [b"name:A\n"]), (2, poses()))
    ] * 2
    data, stream, found = b"junk" + b"".join(sent), bytearray(), []
    for start in range(0, len(data), size):
        stream += data[start : start + size]
        found += cut_datagrams(stream)
    assert found == sent


@pytest.mark.parametrize("rate", [240, 120, 100, 60, 50, 30])
@pytest.mark.parametrize("drift", [-2e-4, 2e-4])
def test_stamps_are_even_despite_jitter_and_follow_a_drifting_clock(rate, drift):
    clock, frames = SuitClock(), np.arange(120 * rate)
    sent = 5 + frames / rate * (1 + drift)
    arrivals = sent + np.random.default_rng(0).exponential(0.003, len(frames))
    stamps = np.array([clock.step(int(1000 * (n + 7) / rate), arrivals[n]) for n in frames])
    np.testing.assert_allclose(np.diff(stamps)[10:], 1 / rate, rtol=6e-4)
    assert abs(stamps[-1] - sent[-1]) < 0.005


def test_a_receiver_that_stalls_for_a_fifth_of_a_second_at_240_hz_loses_nothing():
    port = free_port()
    sent = [data for number in range(48) for data in sample_datagrams(SAMPLES[number], number)]
    with contextlib.closing(Receiver("127.0.0.1", port)) as receiver:
        connect(f"127.0.0.1:{port}")(sent)
        received = []
        while burst := list(receiver.receive(timeout=0.2)):
            received += [data for data, _ in burst]
    assert len(sent) == 3 * 48 and received == sent
