"""Force plates that are elsewhere in the suit's world than they were said to be.

A move is x and y [m] and a yaw [rad]: a point p of the lab belongs at Rz(yaw) p + (x, y, 0).
"""

import dataclasses

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics.misfit.bands import smoothed
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.fit import Fit, refined
from hpf_dynamics.misfit.track import Track, turned

_NUDGES = (0.003, 0.003, 0.01)
_TURN_LEAVES = 0.75  # of the misfit that a move without a turn leaves
_LOADED = 0.4  # body weights, from which a centre of pressure is well defined
_SHEAR_LENGTH = 1.0  # [m] of a centre of pressure's travel that say as much as a weight of shear


def moved(track: Track, x: float, y: float, yaw: float = 0.0) -> Track:
    wrenches = turned(_about_z(yaw), track.in_world())
    wrenches[..., 3:] += np.cross((x, y, 0.0), wrenches[..., :3])
    return track.with_world_wrenches(wrenches)


def fit_lab(gauge: Gauge) -> Fit:
    """The move, where each contact is already on the right foot. It turns only if that pays."""
    straight = refined(gauge, moved, (0.0, 0.0), _NUDGES[:2])
    middle = gauge.track.centre.mean(axis=0)

    def move(x: float, y: float, yaw: float) -> Array:
        """From one that turns about the person, so that the three have little in common."""
        return np.array([*(middle - _about_z(yaw) @ middle)[:2] + (x, y), yaw])

    def correct(track: Track, *values: float) -> Track:
        return moved(track, *move(*values))

    turning = refined(gauge, correct, (*straight.values, 0.0), _NUDGES)
    if turning.left < _TURN_LEAVES * straight.left:
        return dataclasses.replace(turning, values=tuple(move(*turning.values).tolist()))
    return dataclasses.replace(straight, values=(*straight.values, 0.0))


def distance_moved(track: Track, x: float, y: float, yaw: float) -> float:
    """[m] by which a move shifts the places of the feet, RMS."""
    places = track.ankles[..., 0] + 1j * track.ankles[..., 1]
    return float(np.sqrt(np.mean(np.abs(np.exp(1j * yaw) * places + x + 1j * y - places) ** 2)))


def rough_lab(track: Track, total: Array) -> tuple[float, float, float]:
    """A move of any size, to a few cm, which needs no foot to be known. NaN if nothing shows it.

    `total` (rows, 6) is all plates' wrench, about the lab's origin with z up and its floor at the
    suit's. It is NaN where a foot stands beside them. With horizontal vectors as complex numbers,
    the yaw is the angle of sum(needed conj(measured)), over shears and centres of pressure.
    """
    needed = track.needed.copy()
    needed[:, 3:] += np.cross(track.centre, needed[:, :3])
    both = smoothed(np.stack([needed, total], axis=1), track.rate)
    both = both[np.isfinite(both).all(axis=(1, 2))]
    if both[:, 1, 2].sum() <= 0:
        return np.nan, np.nan, np.nan
    both[:, 1] *= both[:, 0, 2].sum() / both[:, 1, 2].sum()
    fx, fy, fz, mx, my, _ = np.moveaxis(both[(both[..., 2] > _LOADED).all(axis=1)], -1, 0)
    if not len(fz):
        return np.nan, np.nan, np.nan
    floor = np.median(track.ankles[..., 2].min(axis=1)) + track.body.sole
    shears = fx + 1j * fy
    places = (floor * shears - my + 1j * mx) / fz
    middles = places.mean(axis=0)
    vectors = np.vstack([places - middles, _SHEAR_LENGTH * shears])
    yaw = float(np.angle(np.vdot(vectors[:, 1], vectors[:, 0])))
    shift = middles[0] - np.exp(1j * yaw) * middles[1]
    return float(shift.real), float(shift.imag), yaw


def _about_z(yaw: float) -> Array:
    return rotations.to_matrix(rotations.exp([0.0, 0.0, yaw]))
