"""Wiener's estimate, from the samples up to a fixed lag, of what the zero-phase smoother gives."""

import functools
import math

import numpy as np

from hpf_core.arrays import Array, frozen
from hpf_wearables.signals.filters import derivative_gain, smoothing_gain
from hpf_wearables.signals.gaps import STAMP_ERROR
from hpf_wearables.signals.sample_window import FURTHEST_SLOT, SampleWindow, Slots

_MEMORY = 2.0  # cycles of the cutoff: older samples would get next to no weight
_FEWEST_SAMPLES = 3  # that have an acceleration
_FREQUENCIES = 16 * FURTHEST_SLOT  # so many that the covariances do not wrap round

# A body's acceleration has a flat spectrum up to a corner, which then falls as 1/f^2 until the
# sensor's white noise takes over. Both frequencies are in cutoffs: 0.6 and 15 Hz for 6 Hz.
_CORNER = 0.1
_NOISE_FROM = 2.5


class FixedLagFilter:
    """A stream's derivative of `order`, as it would be after `smooth` at `cutoff` [Hz].

    It reads the samples up to `look_ahead` [s] after an instant.
    """

    def __init__(self, order: int, cutoff: float, look_ahead: float) -> None:
        self._order = order
        self._cutoff = cutoff
        self._span = _MEMORY / cutoff + STAMP_ERROR, look_ahead + STAMP_ERROR
        self._window = SampleWindow()
        self._shape: tuple[int, ...] = ()

    def append(self, time: float, values: Array) -> None:
        self._shape = values.shape
        self._window.append(time, values.ravel())

    def at(self, time: float) -> Array | None:
        """At the `time` [s] of a sample, from those that have come. None if they are too few."""
        near = self._window.around(time, *self._span)
        if near is None or len(near.slots) < _FEWEST_SAMPLES:
            return None
        rate = max(round(1 / near.period), 1)  # whole, so that weights are found again
        weights = fixed_lag_weights(near.slots, self._order, self._cutoff / rate)
        return (np.dot(weights, near.rows) / near.period**self._order).reshape(self._shape)


@functools.lru_cache(maxsize=2048)
def fixed_lag_weights(slots: Slots, order: int, cutoff: float) -> Array:
    """w, so that w . x[slots] estimates y[0], the smoothed derivative of `order` of x.

    w = argmin E (w . x[slots] - y[0])^2, among those that are exact for polynomials up to that
    order. Time is counted in slots, and `cutoff` in cycles a slot.
    """
    places = np.array(slots)
    count = len(places)
    among_samples, with_target = _covariances(order, cutoff)
    powers = places ** np.arange(order + 1)[:, None]
    system = np.zeros((count + len(powers), count + len(powers)))
    system[:count, :count] = among_samples[places[:, None] - places]
    system[count:, :count] = powers
    system[:count, count:] = powers.T
    wanted = np.zeros(len(system))
    wanted[:count] = with_target[-places]
    wanted[-1] = math.factorial(order)
    return frozen(np.linalg.solve(system, wanted)[:count])


@functools.lru_cache(maxsize=64)
def _covariances(order: int, cutoff: float) -> tuple[Array, Array]:
    """E x[k] x[0] and E y[k] x[0] by the lag k, in units of the noise's variance."""
    frequency = np.fft.rfftfreq(_FREQUENCIES)
    falling = (_NOISE_FROM**2 + _CORNER**2) / ((frequency / cutoff) ** 2 + _CORNER**2)
    spectrum = 1 + falling ** (order + 1)  # each integration adds a 1/f^2
    gain = derivative_gain(frequency, order) * smoothing_gain(frequency, cutoff)
    return np.fft.irfft(spectrum), np.fft.irfft(gain * spectrum)
