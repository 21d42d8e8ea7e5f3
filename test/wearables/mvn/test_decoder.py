"""Real datagrams, ones packed by hand, and a bad network."""

import contextlib
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from motions import SKELETON, poses_of, swaying
from wearables.datagrams import SAMPLES, decode, packed, poses

from hpf_model import InputError, Skeleton
from hpf_wearables.mvn.decoder import MvnDecoder
from hpf_wearables.mvn.sender import sample_datagrams, scale_datagrams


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


def test_the_counter_may_wrap_and_mvn_may_restart():
    poses_only = list(poses_of(swaying(60, 1)))
    first = [sample_datagrams(s, 2**32 - 30 + number)[0] for number, s in enumerate(poses_only)]
    again = [sample_datagrams(s, number)[0] for number, s in enumerate(poses_only)]
    times = np.array([sample.time for sample in decode(first + again, period=1 / 60)])
    np.testing.assert_allclose(times[:61], np.arange(61) / 60, atol=1e-3)
    assert times[61] - times[60] < 0.5
    assert times[-1] == pytest.approx(121 / 60, abs=0.01)


@pytest.mark.slow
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
