"""Choose the one correction that explains a misfit best, if any does."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array, Mask, true_runs
from hpf_dynamics.misfit import frames, lab, timing
from hpf_dynamics.misfit.bands import SLOW
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.excess import excess
from hpf_dynamics.misfit.fit import Fit, tried
from hpf_dynamics.misfit.track import Track

DELAY, DRIFT, ORIGIN, MOVE, UNKNOWN = "delay", "drift", "origin", "move", "unknown"
PAUSE = 2.0  # [s] of good fit that do not end a spell of misfit

_LEAST_DELAY = 0.015  # [s]
_SHORTEST = 0.3  # [s] that can be judged
_LEAST_REMOVED = 0.5  # share of the squared misfit
_LEAST_REMOVED_BY_AXES = 0.65
_LEAST_TIMING_GAIN = 0.025  # body weights
_LEAST_LONG_GAIN = 0.07
_LEAST_FRAME_GAIN = 0.05  # more, since a model's own errors look like a frame's
_CLEARLY_BETTER = 0.7  # ratio of what two corrections leave
_SHORTEST_DRIFT = 4.0  # [s]
_MOST_DRIFT = 0.12  # [s], besides the next: forces that need more are of another pace
_FASTEST_DRIFT = 0.005  # [s/s]
_ORIGINS = (0.035, 0.3)  # [m] from the ankle: the nearest that shows, and the farthest on a shoe
_LEAST_MOVE = 0.035  # [m], RMS under the feet
_MOST_UNMENDED = 0.25  # share of the rows that misfit
_PROBE = 6.0  # [s]
_PROMISING = 0.4  # share of the misfit removed there
_MOSTLY_REMOVED = 0.85  # the same, in a part
_SHORTEST_PART = 2.0  # [s] that are given a cause of their own
_LASTING = 0.25  # [s] of excess that make such a spell


@dataclass(frozen=True)
class Cause:
    """`kind` is one of this module's names, or a key of the misreadings in `frames`."""

    kind: str
    values: tuple[float, ...]  # as its fit gives them; if unknown, the RMS misfit [body weights]
    start: float  # [s]
    stop: float
    is_throughout: bool


def find_causes(track: Track, suspicion: float = 0.0) -> list[Cause]:
    """One for the whole track. Or else one for each spell of misfit, which may be unknown.

    None is sought while the misfit stays under `suspicion` times the most that clean data has.
    """
    if len(track) < max(_SHORTEST * track.rate, 1):
        return []
    gauge = Gauge(track)
    ratios = excess(gauge)
    if not (ratios > suspicion).any():
        return []
    if cause := _sole_cause(gauge, ratios):
        return [cause]
    is_excessive = ratios > 1
    if len(track) > _SHORTEST_PART * track.rate:  # a load's coming is not seen whole at an end
        end = math.ceil(SLOW * track.rate / 2)
        is_excessive[:end] = is_excessive[-end:] = False
    return [_of_spell(gauge, is_excessive, spell) for spell in _spells(is_excessive, track.rate)]


def find_sole_cause(track: Track) -> Cause | None:
    """The known cause that explains the whole track's misfit, if there is one."""
    gauge = Gauge(track)
    return _sole_cause(gauge, excess(gauge))


def _sole_cause(gauge: Gauge, ratios: Array) -> Cause | None:
    if _is_promising(gauge, ratios) and (found := _best(gauge, ratios > 1)):
        return _cause(*found, gauge.track, is_throughout=True)
    return None


def _is_promising(gauge: Gauge, ratios: Array) -> bool:
    """Whether any correction helps where the misfit is worst: that is much quicker to find."""
    if _rms(gauge) < _LEAST_TIMING_GAIN:
        return False
    length = round(_PROBE * gauge.track.rate)
    if len(gauge.track) < 2 * length:
        return True
    start = int(np.argmax(np.convolve(np.nan_to_num(ratios) ** 2, np.ones(length), "valid")))
    probe = Gauge(gauge.track[start : start + length])
    return any(fit.removed > _PROMISING for _, fit in _candidates(probe))


def _of_spell(gauge: Gauge, is_excessive: Mask, spell: slice) -> Cause:
    """A clock that jumps, or shoes that are exchanged in a pause, spoil a part of a trial."""
    part = gauge.track[spell]
    is_part = _SHORTEST_PART * part.rate <= len(part) <= len(gauge.track) - 1
    if is_part and (found := _best(Gauge(part), is_excessive[spell])):
        kind, fit = found
        if kind in (DELAY, "swapped") and fit.removed > _MOSTLY_REMOVED:
            return _cause(kind, fit, part, is_throughout=False)
    return _unknown(gauge, spell)


def _best(gauge: Gauge, is_excessive: Mask) -> tuple[str, Fit] | None:
    best = None
    for kind, fit in _candidates(gauge):
        if _counts(kind, fit) and (best is None or fit.left < _CLEARLY_BETTER * best[1].left):
            best = kind, fit
    if best is None:
        return None
    unmended = excess(Gauge(best[1].corrected)) > 1
    return best if unmended.sum() <= _MOST_UNMENDED * is_excessive.sum() else None


def _counts(kind: str, fit: Fit) -> bool:
    if fit.rows < _SHORTEST * fit.corrected.rate or fit.removed < _LEAST_REMOVED:
        return False
    if kind in (DELAY, DRIFT):
        # A long delay can move a lift's start out of sight, which explains nothing.
        is_long = abs(fit.values[0]) > SLOW / 2
        return fit.firm_gain >= (_LEAST_LONG_GAIN if is_long else _LEAST_TIMING_GAIN)
    if kind in (ORIGIN, MOVE, "swapped"):
        return fit.gain >= _LEAST_FRAME_GAIN
    # Of someone who hardly moves, nearly any turn or sign can move the weight under the body.
    gain = fit.quick_gain if kind in frames.RARE_MISREADINGS else fit.firm_gain
    return gain >= _LEAST_FRAME_GAIN and fit.removed >= _LEAST_REMOVED_BY_AXES


def _candidates(gauge: Gauge) -> Iterator[tuple[str, Fit]]:
    """Those with fewer numbers to choose come first."""
    track = gauge.track
    is_table = track.is_whole and not track.from_plates
    if is_table:
        is_upright = frames.bearing_axis(track) == 2
        for kind, correct in (
            frames.MISREADINGS if is_upright else frames.Y_UP_MISREADINGS
        ).items():
            yield kind, tried(gauge, correct(track))
    shift = timing.fit_shift(gauge)
    if abs(shift.values[0]) >= _LEAST_DELAY:
        yield DELAY, shift
    if is_table:
        origin = frames.fit_origin(gauge)
        if _ORIGINS[0] <= abs(origin.values[0]) <= _ORIGINS[1]:
            yield ORIGIN, origin
    if track.from_plates:
        move = lab.fit_lab(gauge)
        if lab.distance_moved(track, *move.values) >= _LEAST_MOVE:
            yield MOVE, move
    if len(track) >= _SHORTEST_DRIFT * track.rate:
        drift = timing.fit_drift(gauge)
        first, last = drift.values
        most = _MOST_DRIFT + _FASTEST_DRIFT * (track.time[-1] - track.time[0])
        if _LEAST_DELAY <= abs(last - first) <= most and drift.left < _CLEARLY_BETTER * shift.left:
            yield DRIFT, drift


def _spells(is_excessive: Mask, rate: float) -> list[slice]:
    """Excess that lasts, joined across short pauses, and widened by the filters' reach."""
    spells: list[slice] = []
    for run in true_runs(is_excessive):
        if spells and run.start - spells[-1].stop < PAUSE * rate:
            spells[-1] = slice(spells[-1].start, run.stop)
        else:
            spells.append(run)
    margin = math.ceil(SLOW * rate / 2)
    return [
        slice(max(spell.start - margin, 0), spell.stop + margin)
        for spell in spells
        if is_excessive[spell].sum() >= _LASTING * rate
    ]


def _cause(kind: str, fit: Fit, track: Track, *, is_throughout: bool) -> Cause:
    return Cause(kind, fit.values, float(track.time[0]), float(track.time[-1]), is_throughout)


def _unknown(gauge: Gauge, spell: slice) -> Cause:
    time = gauge.track.time[spell]
    return Cause(UNKNOWN, (_rms(gauge, spell),), float(time[0]), float(time[-1]), False)


def _rms(gauge: Gauge, rows: slice = slice(None)) -> float:
    errors = gauge.errors[rows]
    return math.sqrt(np.nansum(errors**2) / max(np.isfinite(errors[:, 2]).sum(), 1))
