"""Find the time offset between forces and motion."""

import dataclasses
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
from hpf_dynamics.forces.lags import APART, GRID_RATE, propose
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import Offset
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import ForceChannel

_DAY = 86_400  # [s]
_REACH = 0.1  # [s] to either side of a proposal
_PRECISION = 5e-4  # [s]
_LONGEST = 120.0  # [s] of motion that are compared closely
_IN_THE_AIR = 0.05  # body weights
_SHARE_WEIGHT = 0.25  # of each foot's squared error, against the total's
_POOR = 0.3  # misfit, in body weights
_NO_FIT = 10.0  # the same
_NOISE = 0.02  # the same
_DISTINCT = 1.25  # ratio of the runner-up's misfit to the best
# Stamps that nearly fit.
_NEARLY = 0.35  # [s], which is less than half a stride
_AS_GOOD = 1.1  # ratio of their misfit to the best
_SAME_LENGTH = 0.1  # share of the motion's

# For plates on the motion's clock: suit_X_lab, and its own misfit if it had to be found.
PlaceLab = Callable[[Sequence[ForceChannel]], tuple[Array, float]]


@dataclass(frozen=True)
class _Fit:
    misfit: float  # RMS, in body weights
    offset: float  # [s]
    misfit_at: Callable[[float], float]

    def at(self, offset: float) -> "_Fit":
        return _Fit(self.misfit_at(offset), offset, self.misfit_at)

    def rivals(self, best: "_Fit") -> bool:
        return self.misfit < _DISTINCT * best.misfit + _NOISE


@dataclass(frozen=True, eq=False)
class _Track:
    """A channel on the grid: a plate's in its lab, a shoe's in the foot's frame."""

    link: str | None
    is_plate: bool
    wrenches: Array

    @functools.cached_property
    def force(self) -> Array:
        return np.linalg.norm(self.wrenches[:, :3], axis=1)


def find_offset(channels: Sequence[ForceChannel], place_lab: PlaceLab, target: Target) -> Offset:
    """The total force proposes offsets. Each foot's force, and where it acts, then choose."""
    start, stop = clocks.span(channels)
    if stop - start > _DAY:
        raise InputError("the forces span more than a day", place="column time")
    grid = np.arange(start, stop, 1 / GRID_RATE)
    tracks = [
        _Track(channel.link, channel.in_lab, as_series(channel).resample(grid, GRID_RATE))
        for channel in channels
    ]
    total = np.sum([track.force for track in tracks], axis=0)
    weight = target.weight(total)
    has_plates = any(track.is_plate for track in tracks)
    lags, drift = propose(total / weight, has_plates, target.feet)
    proposals = (start + lags).tolist()
    share_a_clock = _about_as_long(stop - start, target.duration) and abs(start) < _NEARLY
    if share_a_clock and all(abs(proposal) > _NEARLY for proposal in proposals):
        proposals.append(0.0)

    labs = [place_lab(clocks.shifted(channels, proposal, drift)) for proposal in proposals]
    least_of_labs = min((of_lab for _, of_lab in labs), default=0.0)

    def misfit(suit_X_lab: Array, of_lab: float, offset: float) -> float:
        """A lab that is free to move can follow any step, so its own misfit counts too."""
        of_forces = _misfit((grid - offset) / (1 + drift), tracks, suit_X_lab, target.feet, weight)
        return math.sqrt(of_forces**2 + of_lab**2 - least_of_labs**2)

    fits = [
        _lowest_near(proposal, functools.partial(misfit, *lab))
        for proposal, lab in zip(proposals, labs, strict=True)
    ]
    found = _choose(fits, share_a_clock=share_a_clock)
    return dataclasses.replace(found, drift_s=drift * target.duration)


def _about_as_long(length: float, duration: float) -> bool:
    return abs(length - duration) < _NEARLY + _SAME_LENGTH * duration


def _lowest_near(proposal: float, misfit: Callable[[float], float]) -> _Fit:
    found = scipy.optimize.minimize_scalar(
        misfit, bounds=(proposal - _REACH, proposal + _REACH), options={"xatol": _PRECISION}
    )
    return _Fit(float(found.fun), float(found.x), misfit)


def _choose(fits: list[_Fit], *, share_a_clock: bool) -> Offset:
    """An even gait fits again a stride later. Only stamps that nearly fit can then decide."""
    fits = sorted(fits, key=lambda fit: fit.misfit)
    if not fits or not fits[0].misfit < _POOR:
        raise InputError(
            "at no time offset do the forces fit the motion",
            remedy="Check that they are of one trial, and --lab-transform for plates.",
        )
    as_good = [fit for fit in fits if fit.misfit < _AS_GOOD * fits[0].misfit]
    by_stamps = [fit for fit in as_good if share_a_clock and abs(fit.offset) < _NEARLY]
    best = (by_stamps or fits)[0]
    others = [fit for fit in fits if abs(fit.offset - best.offset) >= APART]
    others += [best.at(best.offset - APART), best.at(best.offset + APART)]
    others.sort(key=lambda fit: fit.misfit)
    for other in others:
        is_ruled_out = by_stamps and abs(other.offset - best.offset) > _NEARLY
        if other.rivals(best) and not is_ruled_out:
            raise InputError(
                f"the time offsets {best.offset:.3f} s and {other.offset:.3f} s fit about "
                "equally well",
                remedy="Give --time-offset in seconds. A stamp or a jump makes a trial easy to "
                "align.",
            )
    return Offset(best.offset, best.misfit, others[0].offset, others[0].misfit)


def _misfit(
    grid: Array, tracks: Sequence[_Track], suit_X_lab: Array, feet: Footfalls, weight: float
) -> float:
    """The RMS error in body weights, with `grid` on the motion's clock."""
    rows = np.flatnonzero((grid >= 0) & (grid <= feet.time[-1]))[: round(_LONGEST * GRID_RATE)]
    if not len(rows):
        return _NO_FIT
    expected = feet.at(grid[rows])
    forces, used, distances = _feet_forces(tracks, rows, suit_X_lab, expected)
    errors = np.nan_to_num(forces / weight - expected.loads)
    # The total is known far better than its share, but only where no step is beside the plates.
    whole = (used | (expected.loads < _IN_THE_AIR)).all(axis=1) & used.any(axis=1)
    if not whole.any():
        return _NO_FIT
    of_total = np.mean(errors[whole].sum(axis=1) ** 2)
    of_each_foot = np.mean(errors[used] ** 2)
    off_the_sole = (distances - plates.FARTHEST / 3).clip(min=0)
    of_place = np.mean((off_the_sole / plates.FARTHEST) ** 2)
    return math.sqrt(of_total + _SHARE_WEIGHT * of_each_foot + of_place)


def _feet_forces(
    tracks: Sequence[_Track], rows: Indices, suit_X_lab: Array, feet: Footfalls
) -> tuple[Array, Mask, Array]:
    """Each foot's force [N], whether it was measured, and how far [m] off its foot one acts."""
    forces = np.zeros((len(rows), len(FEET)))
    measured = np.zeros(forces.shape, bool)
    distances = np.zeros(len(rows))
    for track in tracks:
        if track.is_plate:
            owners, apart = plates.assign(track.wrenches[rows] @ suit_X_lab.T, track.link, feet)
            distances = np.maximum(distances, apart)
        else:
            owners = np.full(len(rows), FEET.index(str(track.link)))
        for side in range(len(FEET)):
            forces[:, side] += track.force[rows] * (owners == side)
            measured[:, side] |= owners == side
    return forces, measured & np.isfinite(forces), distances
