"""Accelerations that wait, against analytic signals and the zero-phase smoother."""

import dataclasses

import numpy as np
import pytest
from motions import poses_of, swaying
from results import rms

from hpf_wearables import CausalDerivatives, FilterParameters, read_motion
from hpf_wearables.signals.look_ahead import LookAheadDerivatives, causal_samples

LIVE = FilterParameters(causal=True, look_ahead=0.05)
ACCELERATIONS = ("linear_accelerations", "angular_accelerations")


def stack(samples, name):
    return np.array([getattr(sample, name) for sample in samples])


def relative_error(found, true, name):
    return rms(stack(found, name) - stack(true, name)) / rms(stack(true, name))


def stream(true, measured):
    return list(true if measured else poses_of(true))


@pytest.mark.parametrize("rate", [30, 60, 100, 240])
@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize("lost", [0.0, 0.1])
def test_accelerations_are_the_analytic_ones_without_delay(rate, measured, lost):
    true = swaying(rate, 2)
    kept = np.flatnonzero(np.random.default_rng(1).random(len(true)) >= lost)
    samples, true = stream(true, measured), list(true)
    found = list(causal_samples([samples[frame] for frame in kept], LIVE))
    assert [sample.time for sample in found] == [true[frame].time for frame in kept]
    inner = slice(rate // 3, -rate // 10)
    true = [true[frame] for frame in kept[inner]]
    for name in ACCELERATIONS:  # at 30 Hz there is one sample to look at, or none if it is lost
        assert relative_error(found[inner], true, name) < (0.1 if rate == 30 else 0.02)


@pytest.mark.parametrize("change", ["jitter", "halved", "doubled", "rates lost"])
def test_an_uneven_stream(change):
    true = list(swaying(240, 2))
    samples = stream(swaying(240, 2), measured=change == "rates lost")
    frames = {
        "halved": [*range(240), *range(240, 480, 2)],
        "doubled": [*range(0, 240, 2), *range(240, 480)],
    }.get(change, range(480))
    for frame, sample in enumerate(samples):
        if change == "jitter":
            samples[frame] = dataclasses.replace(sample, time=round(sample.time, 3))
        elif change == "rates lost" and frame % 7 == 0:
            samples[frame] = dataclasses.replace(sample, angular_velocities=None)
    found = list(causal_samples([samples[frame] for frame in frames], LIVE))
    true = [true[frame] for frame in frames]
    for name in ACCELERATIONS:
        assert relative_error(found[40:-12], true[40:-12], name) < 0.02


def test_accelerometers_are_filtered_where_there_are_some():
    true = swaying(60, 2)
    readings = true.linear_accelerations.copy()
    readings[:, 1] = np.nan
    samples = dataclasses.replace(true, sensor_accelerations=readings)
    found = stack(causal_samples(samples, LIVE), "sensor_accelerations")
    np.testing.assert_allclose(found[10:-3], readings[10:-3], atol=0.01 * np.nanmax(readings))


def test_a_real_kick_is_near_to_the_zero_phase_result(data):
    recording = read_motion(data / "mvnx" / "kick_v3_240hz.mvnx")
    offline = list(recording.samples())[2:]
    waited, prompt = (
        list(recording.samples(dataclasses.replace(LIVE, look_ahead=wait)))[2:]
        for wait in (0.05, 0)
    )
    for name in ACCELERATIONS:
        assert relative_error(waited, offline, name) < 0.2 * relative_error(prompt, offline, name)


@pytest.mark.parametrize(("rate", "lag"), [(10, 0), (30, 1), (60, 3), (100, 5), (240, 12)])
def test_a_sample_waits_no_longer_than_the_look_ahead(rate, lag):
    samples, derivatives, plain = (
        stream(swaying(rate, 1), False),
        LookAheadDerivatives(LIVE),
        CausalDerivatives(),
    )
    for frame, sample in enumerate(samples):
        prompt, finished = derivatives.step(sample)
        np.testing.assert_array_equal(
            prompt.linear_velocities, plain.step(sample).linear_velocities
        )
        if frame > max(lag, 1):
            assert [one.time for one in finished] == [samples[frame - lag].time]
    assert len(derivatives.flush()) == lag


@pytest.mark.parametrize("fault", ["gap", "leap", "reset"])
def test_nothing_is_lost_at_a_break_and_nothing_crosses_it(fault):
    motion = poses_of(swaying(60, 2))
    if fault == "leap":
        motion.positions[40:] += 1.0
    samples = list(motion)
    first, second = samples[:40], samples[60 if fault == "gap" else 40 :]
    derivatives, found = LookAheadDerivatives(LIVE), []
    for sample in first + second:
        if fault == "reset" and sample is second[0]:
            derivatives.reset()
        found += derivatives.step(sample)[1]
    found += derivatives.flush()
    apart = [*causal_samples(first, LIVE), *causal_samples(second, LIVE)]
    assert all(sample.has_accelerations for sample in found)
    for name in ACCELERATIONS:
        np.testing.assert_array_equal(stack(found, name), stack(apart, name))


def test_a_long_stream_stays_exact_for_a_constant_acceleration():
    still = poses_of(swaying(240, 7, size=0))
    falling = still.positions + 0.5 * np.multiply.outer(still.time**2, [0, 0, -1.0])[:, None]
    found = causal_samples(dataclasses.replace(still, positions=falling), LIVE)
    np.testing.assert_allclose(stack(found, "linear_accelerations")[..., 2], -1.0, atol=1e-6)
