"""Weights that tell, from a window of samples, what the zero-phase smoother will give."""

import functools
import math
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array, Indices
from hpf_wearables.signals.filters import smoothing_gain

_FREQUENCIES_A_SLOT = 8  # so many that the covariances do not wrap round
_FEWEST_FREQUENCIES = 1024
_CORNER = 1 / 6
_STEEP = 3
_CROSS = 1.0


class Target(NamedTuple):
    """A derivative of a smoothed signal."""

    order: int
    cutoff: float  # [Hz]


def fixed_lag_weights(slots: Indices, rate: float, target: Target) -> Array:
    """w, so that w . x estimates `target` at slot 0, in units of slots, from x at `slots`."""
    reach = 1 << int(slots[-1] - slots[0]).bit_length()
    own, shared = _covariances(rate, target, reach)
    count = len(slots)
    powers = slots ** np.arange(target.order + 1)[:, None]
    system = np.zeros((count + len(powers),) * 2)
    system[:count, :count] = own[slots[:, None] - slots]
    system[count:, :count] = powers
    system[:count, count:] = powers.T
    wanted = np.zeros(len(system))
    wanted[:count] = shared[-slots]
    wanted[-1] = math.factorial(target.order)
    return np.linalg.solve(system, wanted)[:count]


@functools.lru_cache(maxsize=64)
def _covariances(rate: float, target: Target, reach: int) -> tuple[Array, Array]:
    """By lag in slots: of the samples with themselves, and of the target with them."""
    cycles = np.fft.rfftfreq(max(_FREQUENCIES_A_SLOT * reach, _FEWEST_FREQUENCIES))
    spectrum = _spectrum(cycles * rate / target.cutoff, target.order)
    gain = (2j * np.pi * cycles) ** target.order * smoothing_gain(cycles, target.cutoff / rate)
    return np.fft.irfft(spectrum), np.fft.irfft(gain * spectrum)


def _spectrum(frequency: Array, order: int) -> Array:
    """Power over that of the noise, at a `frequency` in cutoffs."""
    return 1 + ((_CROSS**2 + _CORNER**2) / (frequency**2 + _CORNER**2)) ** _STEEP
