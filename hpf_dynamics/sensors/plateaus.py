"""Where a sensor repeats itself under load. The motion has yet to say whether that is a fault."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array, Mask, true_runs
from hpf_wearables.files.forces.channel import WRENCH_PARTS
from hpf_wearables.files.spool import Spool

NORMAL = WRENCH_PARTS.index("fz")

_LEAST_LEVELS = np.array([30.0, 30.0, 30.0, 3.0, 3.0, 3.0])  # [N, N m] that are more than a bias
_BLOCK = 1 << 15  # readings
_FINEST_STEPS = 10  # the percentile of a signal's steps that is taken as its resolution
_COARSE_LEVELS = 4  # at which a signal repeats itself, if that is its habit
_COARSEST = 10.0  # [N]: the resolution of a signal that never changes
_FINE = 0.0025  # a resolution, as a share of the level, at which real signals do not repeat
_SHORTEST_FREEZE = 0.25  # [s]: a slow sensor's readings may be repeated for less
_FREEZE_PER_NEWTON = 0.2  # [s] more for each N of resolution
_STEPS_BELOW = 4  # of the resolution, in which a true peak stays about as long as at its top
_PILE_UP = 2  # how many times longer a clipped signal stays at its top
_FEWEST_CLIPPED = 3  # readings in a row


@dataclass(frozen=True, eq=False)
class Plateau:
    """Spells in which one part of a wrench stays at one level."""

    part: int  # of WRENCH_PARTS
    level: float
    resolution: float
    spans: Array  # (spells, 2) [s]
    is_ceiling: bool = False  # the signal never passes it
    is_unnatural: bool = False  # a fine signal stands still while the other parts move


def find_plateaus(time: Array, readings: Spool | Array) -> list[Plateau]:
    """A sensor that never repeats itself costs one pass over its readings."""
    parts = np.flatnonzero(_repeating_parts(readings)).tolist()
    if not parts:
        return []
    changes = _changes(readings)
    found: list[Plateau] = []
    for part in parts:
        signal = np.concatenate([block[:-2, part].copy() for block in _padded_blocks(readings)])
        resolution = _resolution(signal)
        found += _ceilings(time, signal, part, resolution, changes)
        if part == NORMAL:
            found += _freezes(time, signal, resolution)
    return found


def _padded_blocks(readings: Spool | Array) -> Iterator[Array]:
    """Each with the next two readings, which are NaN at the end."""
    for start in range(0, len(readings), _BLOCK):
        block = readings[start : start + _BLOCK + 2]
        lacking = min(_BLOCK, len(readings) - start) + 2 - len(block)
        yield np.vstack([block, np.full((lacking, len(WRENCH_PARTS)), np.nan)])


def _repeating_parts(readings: Spool | Array) -> Mask:
    repeats = np.zeros(len(WRENCH_PARTS), bool)
    for block in _padded_blocks(readings):
        same = block[1:] == block[:-1]
        repeats |= (same[1:] & same[:-1] & (np.abs(block[2:]) > _LEAST_LEVELS)).any(axis=0)
    return repeats


def _changes(readings: Spool | Array) -> Mask:
    """Whether each reading differs from the next in any part."""
    blocks = _padded_blocks(readings)
    return np.concatenate([(np.abs(b[1:-1] - b[:-2]) > 0).any(axis=1) for b in blocks])


def _resolution(signal: Array) -> float:
    """The least step. Adding sensors up blurs that, so one that often repeats gets a usual one."""
    steps = np.abs(np.diff(signal))
    if not steps.any():
        return _COARSEST
    is_coarse = len(np.unique(signal[1:][steps == 0])) >= _COARSE_LEVELS
    finest = np.percentile(steps[steps > 0], _FINEST_STEPS if is_coarse else 0)
    return min(float(finest), _COARSEST)


def _ceilings(
    time: Array, signal: Array, part: int, resolution: float, changes: Mask
) -> Iterator[Plateau]:
    for level in {float(signal.max()), float(signal.min())}:
        at_level = signal == level
        is_outermost = level == (signal.max() if level > 0 else signal.min())
        if abs(level) <= _LEAST_LEVELS[part] or not is_outermost:
            continue
        spells = true_runs(at_level)
        just_below = ~at_level & (np.abs(signal - level) <= _STEPS_BELOW * resolution)
        is_long = max(spell.stop - spell.start for spell in spells) >= _FEWEST_CLIPPED
        if not is_long or at_level.sum() <= _PILE_UP * just_below.sum():
            continue
        others_move = changes[:-1][at_level[:-1] & at_level[1:]].mean() > 0.5
        is_unnatural = bool(others_move) and resolution < _FINE * abs(level)
        if is_unnatural or (part == NORMAL and (others_move or len(spells) > 1)):
            spans = np.array([(time[spell.start], time[spell.stop - 1]) for spell in spells])
            yield Plateau(part, level, resolution, spans, True, is_unnatural)


def _freezes(time: Array, signal: Array, resolution: float) -> Iterator[Plateau]:
    starts = np.flatnonzero(np.diff(signal, prepend=np.nan) != 0)
    ends = np.append(starts[1:], len(signal)) - 1
    shortest = min(_SHORTEST_FREEZE + _FREEZE_PER_NEWTON * resolution, time[-1] - time[0])
    is_long = time[ends] - time[starts] >= max(shortest, _SHORTEST_FREEZE)
    is_loaded = np.abs(signal[starts]) > _LEAST_LEVELS[NORMAL]
    for start, end in zip(starts[is_long & is_loaded], ends[is_long & is_loaded], strict=True):
        yield Plateau(NORMAL, float(signal[start]), resolution, time[None, [start, end]])
