"""Shoes' wrenches that are in other axes, about another point, or of the other foot."""

import dataclasses
from collections.abc import Callable

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.fit import Fit, refined
from hpf_dynamics.misfit.track import Track

_NUDGE = 0.003  # [m]
_FROM_Y_UP = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])
_QUARTER_TURN = np.array([[0.0, -1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]])


def _turned(track: Track, foot_R_table: Array) -> Track:
    vectors = track.wrenches.reshape(-1, 3) @ foot_R_table.T
    return track.with_wrenches(vectors.reshape(track.wrenches.shape))


def from_y_up(track: Track) -> Track:
    return _turned(track, _FROM_Y_UP)


def from_world_axes(track: Track) -> Track:
    about_the_origin = track.wrenches.copy()
    about_the_origin[..., 3:] += np.cross(track.ankles, track.wrenches[..., :3])
    return track.with_world_wrenches(about_the_origin)


def from_world_origin(track: Track) -> Track:
    return track.with_world_wrenches(track.wrenches)


# How a table may have been written, and what mends that. Of two that fit alike, the first counts.
RARE_MISREADINGS: dict[str, Callable[[Track], Track]] = {
    "moments negated": lambda track: track.with_wrenches(track.wrenches * np.repeat([1, -1], 3)),
    "x left": lambda track: _turned(track, _QUARTER_TURN),
    "x back": lambda track: _turned(track, _QUARTER_TURN @ _QUARTER_TURN),
    "x right": lambda track: _turned(track, _QUARTER_TURN.T),
}
MISREADINGS: dict[str, Callable[[Track], Track]] = {
    "swapped": lambda track: track.with_wrenches(track.wrenches[:, ::-1]),
    "world": from_world_axes,
    "lab": from_world_origin,
    **RARE_MISREADINGS,
}
Y_UP_MISREADINGS: dict[str, Callable[[Track], Track]] = {
    "y-up": from_y_up,
    "world-y-up": lambda track: from_world_axes(from_y_up(track)),
    "lab-y-up": lambda track: from_world_origin(from_y_up(track)),
}


def from_the_sole(track: Track, ahead: float) -> Track:
    """From moments about a point of the sole, `ahead` [m] of the ankle."""
    wrenches = track.wrenches.copy()
    wrenches[..., 3:] += np.cross((ahead, 0.0, track.body.sole), wrenches[..., :3])
    return track.with_wrenches(wrenches)


def fit_origin(gauge: Gauge) -> Fit:
    """That point's x and z [m] in the foot's frame. Only x shows clearly, so z is the sole's."""
    fit = refined(gauge, from_the_sole, [_NUDGE], [_NUDGE])
    return dataclasses.replace(fit, values=(*fit.values, gauge.track.body.sole))


def bearing_axis(track: Track) -> int:
    """Which of the measured force's three axes bears most of an upright person."""
    forces = np.nan_to_num(track.wrenches[track.upright, :, :3])
    sizes = np.abs(forces.sum(axis=(0, 1)))
    return int(np.argmax(sizes)) if sizes.any() else 2
