"""Find the time offset between forces and motion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.forces import plates
from hpf_dynamics.forces.footfalls import Footfalls
from hpf_model.anatomy import FEET

GRID_RATE = 100.0  # [Hz]
_OVERLAP = 0.9  # of the shorter of the two
_CANDIDATES, _APART = 12, 0.15  # [s] between offsets that count as different
_LONGEST = 120.0  # [s] of motion that are compared closely
_DISTINCT, _POOR, _NOISE = 1.25, 0.3, 0.02  # a ratio of misfits; misfits in body weights


@dataclass(frozen=True)
class Offset:
    seconds: float  # the forces' time at the motion's first frame
    misfit: float  # RMS, in body weights
    runner_up: float  # [s]
    runner_up_misfit: float


@dataclass(frozen=True, eq=False)
class Track:
    """A channel at GRID_RATE: a plate's in the suit's world, a shoe's in the foot's frame."""

    link: str | None
    is_plate: bool
    wrenches: Array


def find_offset(
    grid: Array, tracks: Sequence[Track], feet: Footfalls, weight: float, floor: float
) -> Offset:
    """The total force proposes offsets. Each foot's force, and where it acts, then choose."""
    total = sum(np.linalg.norm(track.wrenches[:, :3], axis=1) for track in tracks) / weight
    used = np.isfinite(total) & ((total > 0.5) | (not any(track.is_plate for track in tracks)))
    time = np.arange(0, feet.time[-1], 1 / GRID_RATE)
    expected = np.interp(time, feet.time, feet.loads.sum(axis=1))
    proposals = grid[0] + _best_lags(np.where(used, total, 0.0), used * 1.0, expected) / GRID_RATE

    def misfit(offset: float) -> float:
        return _misfit(grid - offset, tracks, feet, weight, floor)

    fits = []
    for proposal in proposals:
        found = scipy.optimize.minimize_scalar(
            misfit, bounds=proposal + np.array([-0.1, 0.1]), options={"xatol": 5e-4}
        )
        fits.append((float(found.fun), float(found.x)))
    best, seconds = min(fits, default=(math.inf, 0.0))
    if not best < _POOR:
        raise InputError(
            "at no time offset do the forces fit the motion",
            remedy="Check that they are of one trial, and --lab-transform for plates.",
        )
    fits += [(misfit(seconds + shift), seconds + shift) for shift in (-_APART, _APART)]
    rival, other = min(fit for fit in fits if abs(fit[1] - seconds) > 0.99 * _APART)
    if rival < _DISTINCT * best + _NOISE:
        raise InputError(
            f"the time offsets {seconds:.3f} s and {other:.3f} s fit about equally well",
            remedy="Give --time-offset in seconds. A stamp or a jump makes a trial easy to align.",
        )
    return Offset(seconds, best, other, rival)


def _best_lags(measured: Array, used: Array, expected: Array) -> Array:
    """The lags at which sum(used (measured - expected)^2) / sum(used) has its lowest dips."""

    def slide(first: Array, second: Array) -> Array:
        return scipy.signal.correlate(first, second, method="fft")

    ones, lags = np.ones_like(expected), scipy.signal.correlation_lags(len(used), len(expected))
    squares = slide(measured**2, ones) - 2 * slide(measured, expected) + slide(used, expected**2)
    count, overlap = slide(used, ones), slide(np.ones_like(used), ones)
    valid = (overlap > _OVERLAP * overlap.max()) & (count > 0.5 * count.max())
    errors = np.where(valid, squares / np.maximum(count, 1), 1e9)
    dips = (
        scipy.signal.find_peaks(
            -np.pad(errors, 1, constant_values=1e9), distance=_APART * GRID_RATE
        )[0]
        - 1
    )
    return lags[dips[np.argsort(errors[dips])][:_CANDIDATES]]


def _misfit(
    time: Array, tracks: Sequence[Track], feet: Footfalls, weight: float, floor: float
) -> float:
    """`time` is the grid on the motion's clock."""
    rows = np.flatnonzero((time >= 0) & (time <= feet.time[-1]))[: round(_LONGEST * GRID_RATE)]
    if not len(rows):
        return math.inf
    time, loads, distances = time[rows], np.zeros((len(rows), 2)), np.zeros(len(rows))
    nearest = np.searchsorted(feet.time, time).clip(max=len(feet.time) - 1)
    expected = np.column_stack([np.interp(time, feet.time, foot) for foot in feet.loads.T])
    there, used = Footfalls(time, expected, feet.centres[nearest]), np.zeros(loads.shape, bool)
    for track in tracks:
        wrenches, owners = (
            track.wrenches[rows],
            np.full(len(rows), FEET.index(track.link or FEET[0])),
        )
        if track.is_plate:
            owners, apart = plates.assign(wrenches, track.link, there, floor)
            distances = np.maximum(distances, apart)
        for foot in range(2):
            loads[:, foot] += np.linalg.norm(wrenches[:, :3], axis=1) * (owners == foot) / weight
            used[:, foot] |= owners == foot
    errors = np.nan_to_num(loads - expected)
    used &= np.isfinite(loads)
    # The total is known far better than its share, but only where no step is beside the plates.
    whole = (used | (expected < 0.05)).all(axis=1) & used.any(axis=1)
    if not whole.any():
        return math.inf
    misplaced = np.mean((distances - plates.FARTHEST / 3).clip(min=0) ** 2) / plates.FARTHEST**2
    return math.sqrt(
        np.mean(errors[whole].sum(axis=1) ** 2) + 0.25 * np.mean(errors[used] ** 2) + misplaced
    )
