"""The misfit of a track: what neither a load, a seat nor an ordinary error of the model explains.

Forces count in body weights, and moments in body weights at `_LEVER`.
"""

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.misfit.bands import slow_part, smoothed
from hpf_dynamics.misfit.track import Track, turned

QUICK = slice(0, 6)  # columns of the errors: the balance of force and moment, less its slow part
LEANING = slice(6, 8)  # the slow part of the moment
OFF_THE_SOLES = slice(8, 12)  # along and across each sole

_LEVER = 0.3  # [m]
_CENTRE_ERROR = 0.02  # [m] by which a model's centre of mass is usually off
_SHEAR_LEVER = 1.0  # [m] from the centre of mass to where a slow horizontal force may act
_LEANING_WEIGHT = 0.7
_SOLE_WEIGHT = 2.0
_HALF_WIDTH = 0.06  # [m] of a sole
_SEAT = 0.2  # share of the weight that the feet lack, from which one who crouches may be sitting
_LEAST_WEIGHT = 1e-6  # [N]


class Gauge:
    """Measures a track's misfit, and on the same scale that of any correction to its wrenches."""

    def __init__(self, track: Track) -> None:
        borne = np.linalg.norm(track.wrenches[..., :3], axis=-1).sum(axis=1)
        needed = np.linalg.norm(smoothed(track.needed[:, :3], track.rate), axis=1)
        borne = smoothed(borne, track.rate)
        known = np.isfinite(borne + needed)
        if track.mass:
            lacking = slow_part(needed - borne / (track.mass * GRAVITY), track.rate)
            may_sit = ~track.upright & (lacking > _SEAT)
        else:
            may_sit = ~track.upright
        self.track = track
        self._is_free = slow_part(may_sit.astype(float), track.rate) == 0
        known &= self._is_free
        weight = borne[known].sum() / needed[known].sum() if known.any() else 0.0
        self.weight = float(weight) if weight > _LEAST_WEIGHT else np.nan  # [N], with any load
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
        """(rows, 12), with NaN where one is unknown."""
        imbalance = self.imbalance(track)
        slow = slow_part(imbalance, track.rate)
        return np.hstack([imbalance - slow, self._leaning(slow), self._off_the_soles(track)])

    def _leaning(self, slow: Array) -> Array:
        """The tilting moment, beyond what the slow force could exert from the hands."""
        of_load = np.abs(slow[:, 2] + self._carried) * self.track.reach
        of_shear = np.hypot(slow[:, 0], slow[:, 1]) * _SHEAR_LEVER
        allowed = (_CENTRE_ERROR + of_load + of_shear) / _LEVER
        size = np.hypot(slow[:, 3], slow[:, 4])
        return _LEANING_WEIGHT * slow[:, 3:5] * (1 - allowed / np.maximum(size, allowed))[:, None]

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
