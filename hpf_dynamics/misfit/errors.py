"""The misfit of a track: what neither a load, a seat nor an ordinary error of the model explains.

Forces count in body weights, and moments in body weights at `_LEVER`.
"""

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Mask
from hpf_dynamics.misfit.bands import slow_part, smoothed
from hpf_dynamics.misfit.track import Track, turned

QUICK_COLUMNS = 6
LEANING_COLUMNS = slice(8, 10)

_LEVER = 0.3  # [m]
_CENTRE_ERROR = 0.03  # [m] by which a model's centre of mass is usually off
_SHEAR_LEVER = 1.0  # [m] from the centre of mass to where a slow horizontal force may act
_HARDEST_PUSH = 0.4  # body weights
_SLIGHT_WEIGHT = 0.15
_LEANING_WEIGHT = 0.6
_SOLE_WEIGHT = 2.0
_HALF_WIDTH = 0.06  # [m] of a sole
_SEAT = 0.2  # share of the weight that the feet lack, from which one who crouches may be sitting
_SEATED_SPEED = 0.5  # [m/s]
_TINY = 1e-9


class Gauge:
    """Measures a track's misfit, and on the same scale that of any correction to its wrenches."""

    def __init__(self, track: Track) -> None:
        borne = np.linalg.norm(track.wrenches[..., :3], axis=-1).sum(axis=1)
        needed = np.linalg.norm(smoothed(track.needed[:, :3], track.rate), axis=1)
        borne = smoothed(borne, track.rate)
        known = np.isfinite(borne + needed)
        self.track = track
        self._is_free = slow_part(_may_sit(track, needed, borne).astype(float), track.rate) == 0
        known &= self._is_free
        weight = borne[known].sum() / needed[known].sum() if known.any() else 0.0
        self.weight = float(weight) if weight > _TINY else np.nan  # [N], with any load
        self._carried = 1 - track.mass * GRAVITY / self.weight if track.mass else 0.0
        self.errors = self.errors_of(track)

    def imbalance(self, track: Track) -> Array:
        """(rows, 6): measured less needed, about the centre of mass."""
        if track.is_whole:
            feet = turned(track.W_R_feet, track.wrenches)
            feet[..., 3:] += np.cross(track.ankles - track.centre[:, None], feet[..., :3])
            imbalance = (feet[:, 0] + feet[:, 1]) / self.weight - track.needed
        else:
            imbalance = np.full(track.needed.shape, np.nan)
            imbalance[:, 2] = track.wrenches[..., 2].sum(axis=1) / self.weight - track.needed[:, 2]
        imbalance[~self._is_free] = np.nan
        imbalance[:, 3:] /= _LEVER
        return smoothed(imbalance, track.rate)

    def errors_of(self, track: Track) -> Array:
        """A row of errors an instant, with NaN for an unknown one. The first six are the quick
        part of the imbalance. Its slow part counts only beyond what the hands could exert."""
        imbalance = self.imbalance(track)
        slow = slow_part(imbalance, track.rate)
        sliding = _beyond(slow[:, :2], _HARDEST_PUSH)
        return np.hstack(
            [imbalance - slow, sliding, self._leaning(slow), self._off_the_soles(track)]
        )

    def _leaning(self, slow: Array) -> Array:
        """The tilting moment that the slow force leaves. Its first few cm count for little."""
        load = np.maximum(np.abs(slow[:, 2] + self._carried), slow[:, 2])  # the mass may be wrong
        of_load = load * self.track.reach
        of_shear = np.hypot(slow[:, 0], slow[:, 1]) * _SHEAR_LEVER
        tilt = _beyond(slow[:, 3:5], (of_load + of_shear) / _LEVER)
        return _SLIGHT_WEIGHT * tilt + _LEANING_WEIGHT * _beyond(tilt, _CENTRE_ERROR / _LEVER)

    def _off_the_soles(self, track: Track) -> Array:
        """The load on each foot, times how far outside its sole it acts."""
        if not track.is_whole:
            return np.full((len(track), 4), np.nan)
        body = track.body
        fx, fy, fz, mx, my, _ = np.moveaxis(track.wrenches, -1, 0)
        load = np.abs(fz)
        along = body.sole * fx - my
        across = body.sole * fy + mx
        along -= along.clip(body.heel * load, body.toe * load)
        across -= across.clip(-_HALF_WIDTH * load, _HALF_WIDTH * load)
        return np.hstack([along, across]) * (_SOLE_WEIGHT / (_LEVER * self.weight))


def _may_sit(track: Track, needed: Array, borne: Array) -> Mask:
    """Low, slow, and light on the feet. The force `needed` is in body weights, `borne` in N."""
    speed = np.linalg.norm(np.gradient(track.centre, track.time, axis=0), axis=1)
    at_rest = ~track.upright & (slow_part(speed, track.rate) < _SEATED_SPEED)
    if not track.mass:
        return at_rest
    return at_rest & (slow_part(needed - borne / (track.mass * GRAVITY), track.rate) > _SEAT)


def _beyond(vectors: Array, allowed: Array | float) -> Array:
    """Horizontal vectors, shortened by what is `allowed`."""
    size = np.hypot(vectors[:, 0], vectors[:, 1])
    return vectors * (np.maximum(size - allowed, 0) / np.maximum(size, _TINY))[:, None]
