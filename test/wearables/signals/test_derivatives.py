"""Derivatives against analytic signals."""

import dataclasses

import numpy as np
import pytest
from motions import poses_of, swaying
from results import rms

from hpf_wearables import CausalDerivatives, FilterParameters
from hpf_wearables.samples import DERIVATIVES
from hpf_wearables.signals.derivatives import zero_phase_derivatives

RATES = [10, 30, 60, 100, 240]


def relative_error(found, true):
    return rms(found - true) / rms(true)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("measured", [False, True])
def test_zero_phase_derivatives_are_the_analytic_ones(rate, measured):
    true = swaying(rate, 4)
    found = zero_phase_derivatives(true if measured else poses_of(true), rate, FilterParameters())
    inner = slice(rate // 2, -rate // 2)
    for name in DERIVATIVES:
        error = relative_error(getattr(found, name)[inner], getattr(true, name)[inner])
        assert error < (0.02 if rate == 10 else 0.002), name


@pytest.mark.parametrize("rate", RATES)
def test_causal_accelerations_are_the_analytic_ones_a_little_late(rate):
    true, derivatives = swaying(rate, 4), CausalDerivatives()
    samples = [derivatives.step(sample) for sample in poses_of(true)]
    assert [sample.has_accelerations for sample in samples[:3]] == [False, False, True]
    found = np.array([sample.angular_accelerations[0, 2] for sample in samples[rate:]])
    delay = max(np.sqrt(2) / (2 * np.pi * 15) - 0.5 / rate, 0) + 1 / rate
    late = -0.2 * (2 * np.pi) ** 2 * np.sin(2 * np.pi * (true.time[rate:] - delay))
    assert relative_error(found, late) < 0.05


def test_a_causal_stream_starts_afresh_after_a_gap():
    samples, derivatives = list(poses_of(swaying(60))), CausalDerivatives()
    found = [derivatives.step(sample) for sample in samples[:10] + samples[60:63]]
    assert [sample.has_accelerations for sample in found[9:]] == [True, False, False, True]


def test_flipping_quaternions_signs_changes_nothing():
    true = poses_of(swaying(60))
    signs = np.random.default_rng(0).choice([-1, 1], (len(true), 23, 1))
    flipped = dataclasses.replace(true, orientations=signs * true.orientations)
    first, second = (zero_phase_derivatives(m, 60, FilterParameters()) for m in (true, flipped))
    np.testing.assert_allclose(first.angular_accelerations, second.angular_accelerations, atol=1e-6)


def test_a_live_leap_is_not_differenced():
    derivatives, motion = CausalDerivatives(), poses_of(swaying(60, size=0))
    motion.positions[60:] += 1.0
    found = [derivatives.step(sample).linear_accelerations for sample in motion]
    assert [row for row, value in enumerate(found) if value is None] == [0, 1, 60, 61]
    assert not np.any([value for value in found if value is not None])
