"""Hold what the feet's sensors read against what the motion says that they bear."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hpf_core.arrays import Array, Mask, true_runs
from hpf_dynamics.sensors.plateaus import NORMAL, Plateau
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import WRENCH_PARTS

_UNLOADED = 30.0  # [N] of bias and noise
_UNLOADED_SHARE = 0.05  # of the largest load, so that forces in another unit are not dead
_LARGEST_BIAS = 150.0  # [N]
_STANCE = 0.3  # body weights that a foot must lack, for the motion to be sure of it
_STANCE_IN_A_SWING = 0.25  # share of its frames that the motion may mistake for one
_LEAST_IMPULSE = 0.08  # [s] times the body's weight: a third of a running step
_CLOCK_ERROR = 0.5  # [s] around a spell, in which late or early forces would make up for it
_LASTING = 0.5  # share of a foot's lack that both feet must still lack over that time
_LONGEST_MISTIMED = 3  # such errors, in a spell that they could explain
_LEFT_BY_A_SHIFT = 0.4  # share of the squared misfit
_LEAST_CHANGE = 15.0  # [N] that a frozen sensor fails to follow
_CHANGE_IN_STEPS = 10  # and as many steps of its resolution
_SMOOTHING = 0.15  # [s] over which the motion's forces are trusted
_LEAST_CLIPPED = 0.06  # share of the force
_LEAST_SOUND = 0.2  # [s] times the body's weight, from which the weight can be told


@dataclass(frozen=True, eq=False)
class Loads:
    """A row a frame, and then left and right. NaN is not known."""

    time: Array
    measured: Array  # [N], the size of the force
    expected: Array  # the vertical force that the motion predicts, in body weights

    @property
    def period(self) -> float:
        return float(np.median(np.diff(self.time)))


@dataclass(frozen=True, eq=False)
class Fault:
    kind: Literal["dead", "frozen", "clipped"]
    side: int  # of FEET
    frames: Mask
    level: float  # that the sensor is stuck at, or stays under if it is dead
    part: int = NORMAL

    def shows_in(self, wrench: Array) -> bool:
        """Whether a further reading has this fault."""
        if self.kind == "dead":
            return bool(np.linalg.norm(wrench[:3]) <= self.level)
        return bool(wrench[self.part] == self.level)

    def describe(self) -> str:
        sensor = f"force sensor of {FEET[self.side]}"
        if self.kind == "dead":
            return f"{sensor} is dead: it reads zero while the foot bears weight"
        if self.kind == "frozen":
            return f"{sensor} is frozen: it reads a constant force while the load changes"
        part = WRENCH_PARTS[self.part]
        unit = "N" if part.startswith("f") else "N m"
        return f"{sensor} is saturated: {part} is clipped at {self.level:.0f} {unit}"

    @property
    def remedy(self) -> str:
        if self.kind == "clipped":
            return "widen the sensor's range, or lower its gain"
        if self.kind == "frozen":
            return "check the sensor's range, cable and driver"
        return "check the sensor's power, cable and driver"


def unloaded_level(measured: Array) -> float:
    """[N] up to which a sensor reads nothing."""
    return min(_UNLOADED, _UNLOADED_SHARE * float(np.nan_to_num(measured).max()))


def find_faults(
    loads: Loads, plateaus: Sequence[Sequence[Plateau]], weight: float | None
) -> list[Fault]:
    """`plateaus` are each foot's. Without the person's `weight` [N], the sound readings tell it."""
    stuck = [[_frames_of(plateau, loads.time) for plateau in own] for own in plateaus]
    level = unloaded_level(loads.measured)
    doubtful = loads.measured <= level
    for side, masks in enumerate(stuck):
        for frames in masks:
            doubtful[:, side] |= frames
    weight = weight or weight_from(loads, doubtful) or weight_from(loads, loads.measured <= level)
    if not weight:
        return []
    faults = list(_dead(loads, level, weight))
    for side, own in enumerate(plateaus):
        faults += _stuck(loads, side, list(zip(own, stuck[side], strict=True)), doubtful, weight)
    return faults


def weight_from(loads: Loads, doubtful: Mask) -> float | None:
    """[N] by the other readings: if it can be, by those that need no guess of a foot's share."""
    sound = ~doubtful & np.isfinite(loads.measured + loads.expected)
    needs_no_share = sound[:, ::-1] | (loads.expected[:, ::-1] == 0)
    for chosen in (sound & needs_no_share, sound):
        expected = float(loads.expected[chosen].sum())
        if expected * loads.period >= _LEAST_SOUND:
            return float(loads.measured[chosen].sum()) / expected
    return None


def moving_mean(values: Array, frames: float) -> Array:
    """Over each whole window of that many `frames`, so it is shorter than `values`."""
    window = min(max(round(frames), 1), len(values))
    sums = np.cumsum(np.append(0.0, values))
    return (sums[window:] - sums[:-window]) / window


def _frames_of(plateau: Plateau, time: Array) -> Mask:
    """With the frame after each spell too brief to hold one."""
    frames = np.zeros(len(time), bool)
    for start, stop in plateau.spans[plateau.spans[:, 1] >= time[0]]:
        first = np.searchsorted(time, start)
        frames[first : max(np.searchsorted(time, stop, "right"), first + 1)] = True
    return frames


def _dead(loads: Loads, level: float, weight: float) -> Iterator[Fault]:
    """A spell without load, in which the foot should bear what the other does not have either."""
    lacks = loads.expected - loads.measured / weight
    both_lack = np.nan_to_num(lacks.sum(axis=1))
    period = loads.period
    margin = round(_CLOCK_ERROR / period)
    for side in range(len(FEET)):
        own_lack = np.minimum(np.nan_to_num(lacks[:, side]), both_lack)
        own_lack[own_lack < _STANCE] = 0.0
        for spell in true_runs(loads.measured[:, side] <= level):
            lack = own_lack[spell].sum()
            around = slice(max(spell.start - margin, 0), spell.stop + margin)
            lasts = lack * period > _LEAST_IMPULSE and both_lack[around].sum() > _LASTING * lack
            if lasts and not _is_mistimed(loads, spell):
                frames = np.zeros(len(loads.time), bool)
                frames[spell] = True
                yield Fault("dead", side, frames, level)


def _is_mistimed(loads: Loads, spell: slice) -> bool:
    """Whether the readings around a spell would fit, if only they were earlier or later."""
    margin = round(_CLOCK_ERROR / loads.period)
    if spell.stop - spell.start > _LONGEST_MISTIMED * margin:
        return False
    around = slice(max(spell.start - 2 * margin, 0), spell.stop + 2 * margin)
    expected = loads.expected[around]
    margin = min(margin, len(expected) // 2)
    padding = (margin, margin), (0, 0)
    measured = loads.measured[around]
    if not np.nansum(measured) > 0:
        return False
    measured = measured * (np.nansum(expected) / np.nansum(measured))  # the weight may be unknown
    measured = np.pad(measured, padding, constant_values=np.nan)
    shifted = sliding_window_view(measured, len(expected), axis=0)
    squares = (shifted - expected.T) ** 2
    counts = np.isfinite(squares).sum(axis=(1, 2))
    misfits = np.nansum(squares, axis=(1, 2)) / np.maximum(counts, 1)
    return bool(misfits[counts > 0].min() < _LEFT_BY_A_SHIFT * misfits[margin])


def _stuck(
    loads: Loads, side: int, plateaus: list[tuple[Plateau, Mask]], doubtful: Mask, weight: float
) -> list[Fault]:
    """A signal that freezes at its ceiling is clipped."""
    frozen = [
        Fault("frozen", side, frames, plateau.level)
        for plateau, frames in plateaus
        if not plateau.is_ceiling
        and not _is_bias(plateau, loads.expected[frames, side])
        and _is_frozen(loads, plateau, frames, weight)
    ]
    clipped = []
    for plateau, frames in plateaus:
        if not plateau.is_ceiling or not frames.any():
            continue
        others = [one for one in frozen if plateau.part != NORMAL or (one.frames & ~frames).any()]
        if len(others) < len(frozen) or _is_clipped(loads, plateau, frames, doubtful):
            clipped.append(Fault("clipped", side, frames, plateau.level, plateau.part))
            frozen = others
    return clipped + frozen


def _is_clipped(loads: Loads, plateau: Plateau, frames: Mask, doubtful: Mask) -> bool:
    """A coarse sensor may well stay at its top. Then the feet must bear too little meanwhile."""
    if plateau.is_unnatural:
        return True
    weight = weight_from(loads, doubtful | frames[:, None])
    frames = frames & np.isfinite(loads.measured + loads.expected).all(axis=1)
    if weight is None or frames.sum() * loads.period < _SMOOTHING:
        return False
    borne = loads.measured[frames].sum()
    return bool(borne < (1 - _LEAST_CLIPPED) * weight * loads.expected[frames].sum())


def _is_bias(plateau: Plateau, expected: Array) -> bool:
    """A sensor that is not tared stays at its bias for as long as its foot is in the air."""
    mostly_lifted = np.sum(expected > _STANCE) <= _STANCE_IN_A_SWING * len(expected)
    return abs(plateau.level) < _LARGEST_BIAS and bool(mostly_lifted)


def _is_frozen(loads: Loads, plateau: Plateau, frames: Mask, weight: float) -> bool:
    """The load on both feet changes by more than the sensors follow. No share is guessed."""
    imbalance = (weight * loads.expected - loads.measured).sum(axis=1)[frames]
    imbalance = imbalance[np.isfinite(imbalance)]
    if not len(imbalance):
        return False
    change = np.ptp(moving_mean(imbalance, _SMOOTHING / loads.period))
    return bool(change > _LEAST_CHANGE + _CHANGE_IN_STEPS * plateau.resolution)
