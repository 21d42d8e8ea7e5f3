"""Find the time offset between forces and motion."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts are slow to import, and load on first use

from hpf_core.arrays import Array, Indices, Mask
from hpf_core.errors import InputError
from hpf_dynamics.forces import clocks, plates
from hpf_dynamics.forces.channels import as_series
from hpf_dynamics.forces.footfalls import Footfalls
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import Offset
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import ForceChannel

_GRID_RATE = 100.0  # [Hz]
_DAY = 86_400  # [s]
# Proposals, from the total force.
_ON_THE_PLATES = 0.5  # body weights
_OVERLAP = 0.9  # of the shorter of the two
_USED_OVERLAP = 0.5  # of the most rows on the plates that any lag has
_PROPOSALS = 12
_APART = 0.15  # [s] between offsets that count as different
_NO_FIT = 1e9
# The choice among them.
_REACH = 0.1  # [s] to either side of a proposal
_PRECISION = 5e-4  # [s]
_LONGEST = 120.0  # [s] of motion that are compared closely
_IN_THE_AIR = 0.05  # body weights
_SHARE_WEIGHT = 0.25  # of each foot's squared error, against the total's
_POOR = 0.3  # misfit, in body weights
_NOISE = 0.02  # the same
_DISTINCT = 1.25  # ratio of the runner-up's misfit to the best


@dataclass(frozen=True, eq=False)
class _Track:
    """A channel on the grid: a plate's in the suit's world, a shoe's in the foot's frame."""

    link: str | None
    is_plate: bool
    wrenches: Array

    @functools.cached_property
    def force(self) -> Array:
        return np.linalg.norm(self.wrenches[:, :3], axis=1)


def find_offset(channels: Sequence[ForceChannel], suit_X_lab: Array, target: Target) -> Offset:
    """The total force proposes offsets. Each foot's force, and where it acts, then choose."""
    start, stop = clocks.span(channels)
    if stop - start > _DAY:
        raise InputError("the forces span more than a day", place="column time")
    grid = np.arange(start, stop, 1 / _GRID_RATE)
    tracks = [_track(channel, grid, suit_X_lab) for channel in channels]
    total = np.sum([track.force for track in tracks], axis=0)
    weight = target.weight(total)
    has_plates = any(track.is_plate for track in tracks)
    proposals = start + _best_lags(total / weight, has_plates, target.feet) / _GRID_RATE
    return _choose(proposals, lambda offset: _misfit(grid - offset, tracks, target.feet, weight))


def _track(channel: ForceChannel, grid: Array, suit_X_lab: Array) -> _Track:
    wrenches = as_series(channel).resample(grid, _GRID_RATE)
    if channel.in_lab:
        wrenches = wrenches @ suit_X_lab.T
    return _Track(channel.link, channel.in_lab, wrenches)


def _best_lags(total: Array, has_plates: bool, feet: Footfalls) -> Indices:
    """The lags at which sum(used (measured - expected)^2) / sum(used) has its lowest dips."""
    is_used = total > _ON_THE_PLATES if has_plates else np.isfinite(total)
    used = is_used.astype(float)
    measured = np.where(is_used, total, 0.0)
    time = np.arange(0, feet.time[-1], 1 / _GRID_RATE)
    expected = np.interp(time, feet.time, feet.loads.sum(axis=1))

    slide = functools.partial(scipy.signal.correlate, method="fft")
    ones = np.ones_like(expected)
    squares = slide(measured**2, ones) - 2 * slide(measured, expected) + slide(used, expected**2)
    count = slide(used, ones)
    overlap = slide(np.ones_like(used), ones)
    valid = (overlap > _OVERLAP * overlap.max()) & (count > _USED_OVERLAP * count.max())
    errors = np.where(valid, squares / np.maximum(count, 1), _NO_FIT)

    padded = np.pad(errors, 1, constant_values=_NO_FIT)  # so that an end can be a dip
    padded_dips, _ = scipy.signal.find_peaks(-padded, distance=_APART * _GRID_RATE)
    dips = padded_dips - 1
    lowest = dips[np.argsort(errors[dips])][:_PROPOSALS]
    return scipy.signal.correlation_lags(len(used), len(expected))[lowest]


def _choose(proposals: Array, misfit: Callable[[float], float]) -> Offset:
    fits = []  # (misfit, offset)
    for proposal in proposals:
        found = scipy.optimize.minimize_scalar(
            misfit, bounds=(proposal - _REACH, proposal + _REACH), options={"xatol": _PRECISION}
        )
        fits.append((float(found.fun), float(found.x)))
    best_misfit, best = min(fits, default=(math.inf, 0.0))
    if not best_misfit < _POOR:
        raise InputError(
            "at no time offset do the forces fit the motion",
            remedy="Check that they are of one trial, and --lab-transform for plates.",
        )
    rivals = [fit for fit in fits if abs(fit[1] - best) >= _APART]
    rivals += [(misfit(neighbour), neighbour) for neighbour in (best - _APART, best + _APART)]
    rival_misfit, rival = min(rivals)
    if rival_misfit < _DISTINCT * best_misfit + _NOISE:
        raise InputError(
            f"the time offsets {best:.3f} s and {rival:.3f} s fit about equally well",
            remedy="Give --time-offset in seconds. A stamp or a jump makes a trial easy to align.",
        )
    return Offset(best, best_misfit, rival, rival_misfit)


def _misfit(grid: Array, tracks: Sequence[_Track], feet: Footfalls, weight: float) -> float:
    """The RMS error in body weights, with `grid` on the motion's clock."""
    rows = np.flatnonzero((grid >= 0) & (grid <= feet.time[-1]))[: round(_LONGEST * _GRID_RATE)]
    if not len(rows):
        return math.inf
    expected = _resampled(feet, grid[rows])
    forces, used, distances = _feet_forces(tracks, rows, expected)
    errors = np.nan_to_num(forces / weight - expected.loads)
    # The total is known far better than its share, but only where no step is beside the plates.
    whole = (used | (expected.loads < _IN_THE_AIR)).all(axis=1) & used.any(axis=1)
    if not whole.any():
        return math.inf
    of_total = np.mean(errors[whole].sum(axis=1) ** 2)
    of_each_foot = np.mean(errors[used] ** 2)
    off_the_sole = (distances - plates.FARTHEST / 3).clip(min=0)
    of_place = np.mean((off_the_sole / plates.FARTHEST) ** 2)
    return math.sqrt(of_total + _SHARE_WEIGHT * of_each_foot + of_place)


def _resampled(feet: Footfalls, time: Array) -> Footfalls:
    loads = np.column_stack([np.interp(time, feet.time, foot) for foot in feet.loads.T])
    nearest = np.searchsorted(feet.time, time).clip(max=len(feet.time) - 1)
    return Footfalls(time, loads, feet.centres[nearest], feet.floor)


def _feet_forces(
    tracks: Sequence[_Track], rows: Indices, feet: Footfalls
) -> tuple[Array, Mask, Array]:
    """Each foot's force [N], whether it was measured, and how far [m] off its foot one acts."""
    forces = np.zeros((len(rows), len(FEET)))
    measured = np.zeros(forces.shape, bool)
    distances = np.zeros(len(rows))
    for track in tracks:
        if track.is_plate:
            owners, apart = plates.assign(track.wrenches[rows], track.link, feet)
            distances = np.maximum(distances, apart)
        else:
            owners = np.full(len(rows), FEET.index(str(track.link)))
        for side in range(len(FEET)):
            forces[:, side] += track.force[rows] * (owners == side)
            measured[:, side] |= owners == side
    return forces, measured & np.isfinite(forces), distances
