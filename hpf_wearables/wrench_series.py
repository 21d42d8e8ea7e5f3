"""A recorded wrench on one link, and its resampling onto the motion."""

import functools
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array
from hpf_wearables.files.spool import Spool
from hpf_wearables.signals.causal_sampling import causal_value
from hpf_wearables.signals.filters import FilterParameters

# Of the motion's rate. With this order, run both ways, 4% is left at the Nyquist frequency.
_ANTI_ALIAS_CUTOFF = 0.38
_ANTI_ALIAS_ORDER = 6
_HIGHEST_CUTOFF = 0.45  # of the forces' own rate
_SAME_RATE = 0.99  # the motion's over the forces', above which nothing can alias
_FEWEST_FILTERED = 3  # rows
_SETTLING_FRAMES = 40
_UNEVEN = 1.75  # periods between rows, from which one is missing
_BLOCK = 8192  # frames
_ROUNDING = 1e-9  # [s]


@dataclass(frozen=True, eq=False)
class WrenchSeries:
    """What the environment exerts on `link`: force [N] and moment [N m], in its frame."""

    link: str
    time: Array  # [s], increasing, on the motion's clock
    values: Spool | Array  # (rows, 6)
    bias: Array | float = 0.0  # to take from the values

    @functools.cached_property
    def period(self) -> float:
        """The usual time [s] between rows."""
        return float(np.median(np.diff(self.time))) if len(self.time) > 1 else 0.0

    def resample(
        self, time: Array, rate: float, parameters: FilterParameters | None = None
    ) -> Array:
        """The wrench at each `time` [s] of a motion at `rate` [Hz], without aliasing.

        A time outside the series, or in a gap too long to bridge, gets NaN.
        """
        parameters = parameters or FilterParameters()
        if len(time) > _BLOCK:
            blocks = np.split(time, range(_BLOCK, len(time), _BLOCK))
            return np.concatenate([self.resample(block, rate, parameters) for block in blocks])
        margin = _SETTLING_FRAMES / rate + parameters.max_gap
        start, stop = np.searchsorted(self.time, [time[0] - margin, time[-1] + margin])
        rows = slice(max(start - 2, 0), stop + 1)  # with a step before, and a row after
        stamps = self.time[rows]
        values = self.values[rows] - self.bias
        if parameters.causal:
            return _sample_causally(time, stamps, values, parameters)
        gaps = np.flatnonzero(np.diff(stamps) > parameters.longest_step(self.period)) + 1
        reach = max(self.period, 0.5 / rate) + _ROUNDING
        result = np.full((len(time), 6), np.nan)
        for run_stamps, run in zip(np.split(stamps, gaps), np.split(values, gaps), strict=True):
            inside = (time >= run_stamps[0] - reach) & (time <= run_stamps[-1] + reach)
            if inside.any():
                grid, smoothed = self._low_passed(run_stamps, run, rate)
                result[inside] = _interpolate(time[inside], grid, smoothed)
        return result

    def bridged_gaps(self, end: float, parameters: FilterParameters, name: str) -> list[str]:
        """A warning if rows are missing between 0 and `end` [s], few enough to be bridged."""
        steps = np.diff(self.time)
        starts = self.time[:-1]
        short = (steps > _UNEVEN * self.period) & (steps <= parameters.longest_step(self.period))
        found = starts[short & (starts >= 0) & (starts < end)]
        if not len(found):
            return []
        where = f"{len(found)} short gap(s), first after {found[0]:.3f} s"
        return [f"The forces ({name}) have {where}. They were bridged."]

    def _low_passed(self, stamps: Array, values: Array, rate: float) -> tuple[Array, Array]:
        """Even stamps, and the values there without what a motion at `rate` [Hz] would alias.

        It applies, to the spectrum, the gain of a Butterworth filter that is run both ways:
        scipy.signal takes 0.6 s to load. test/wearables/test_wrench_series.py compares the two.
        """
        if len(stamps) < _FEWEST_FILTERED or self.period * rate > _SAME_RATE:
            return stamps, values
        count = round((stamps[-1] - stamps[0]) / self.period) + 1
        grid, step = np.linspace(stamps[0], stamps[-1], max(count, _FEWEST_FILTERED), retstep=True)
        cutoff = min(_ANTI_ALIAS_CUTOFF * rate * step, _HIGHEST_CUTOFF)
        # Mirrored: odd padding would pin each end to one raw, aliased sample.
        padding = round(_SETTLING_FRAMES / (rate * step))
        size = 1 << (len(grid) + 2 * padding).bit_length()  # a power of two is quickest
        uniform = _interpolate(grid, stamps, values)
        padded = np.pad(uniform, ((padding, size - len(grid) - padding), (0, 0)), "reflect")
        ratio = np.tan(np.pi * np.fft.rfftfreq(size)) / np.tan(np.pi * cutoff)
        spectrum = np.fft.rfft(padded, axis=0) / (1 + ratio[:, None] ** (2 * _ANTI_ALIAS_ORDER))
        return grid, np.fft.irfft(spectrum, size, axis=0)[padding : padding + len(grid)]


def _sample_causally(
    time: Array, stamps: Array, values: Array, parameters: FilterParameters
) -> Array:
    """As live, where a filter would add delay."""
    read = functools.partial(causal_value, stamps.tolist(), values, max_gap=parameters.max_gap)
    result = np.full((len(time), 6), np.nan)
    for frame, at in enumerate(time.tolist()):
        value = read(at, look_ahead=parameters.look_ahead)
        if value is None:  # past the last row, which is held as it is without look-ahead
            value = read(at)
        if value is not None:
            result[frame] = value
    return result


def _interpolate(time: Array, stamps: Array, values: Array) -> Array:
    return np.column_stack([np.interp(time, stamps, column) for column in values.T])
