"""What a force plate reads while it is empty. Left in, that would load a foot in the air."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hpf_core.arrays import Array, Indices
from hpf_wearables.files.forces.channel import BEARING, IDLE

_WINDOW = 0.05  # [s], whose mean is free of noise and of the mains' hum
_SPAN = 3  # windows, over which an empty plate must be steady
_FEWEST_ROWS = 4  # that can show a steady reading
_STEADY = 3.0  # [N] between means
_SAME_MOMENT = 1.0  # [N m]
_ABOVE_LOWEST = 6.0  # [N] that an empty plate may read over its lowest
_LARGEST = 100.0  # [N] of a baseline
_RESTING_FOOT = 40.0  # [N]: a seated adult's shank and foot weigh at least this
_FRICTION = 0.6  # a resting foot's shear is a smaller share of its load


def baseline(wrenches: Array, up: Array, rate: float, declared: slice = slice(0)) -> Array:
    """The wrench to subtract, or zeros. `wrenches` act on the body, about a point of the plate.

    An empty plate's reading is steady, small, and the lowest along the unit vector `up`. It is
    taken from the `declared` rows if they are such, or else from any, unless it is negligible.
    """
    nothing = np.zeros(6)
    window = max(round(_WINDOW * rate), 1)
    count = len(wrenches) // window
    means = wrenches[: count * window].reshape(count, window, 6).mean(axis=1)
    means = means[np.isfinite(means).all(axis=1)]
    if len(means) < _SPAN:
        return nothing
    spans = sliding_window_view(means, _SPAN, axis=0)
    levels = spans.mean(axis=-1)
    loads = levels[:, :3] @ up
    highest_empty = loads.min() + _ABOVE_LOWEST
    is_steady = np.ptp(spans[:, :3], axis=-1).max(axis=1) < _STEADY
    idle = np.flatnonzero(is_steady & (loads < highest_empty))

    reading = _steady_mean(wrenches[declared])
    if reading is None or reading[:3] @ up > highest_empty:
        reading = np.median(levels[idle], axis=0) if len(idle) else nothing
        if np.linalg.norm(reading[:3]) < IDLE:
            return nothing
    if np.linalg.norm(reading[:3]) > _LARGEST:
        return nothing
    if _could_be_a_foot(reading[:3], up) and not _always_returns(levels, loads, idle):
        return nothing
    return reading


def _steady_mean(wrenches: Array) -> Array | None:
    if len(wrenches) < _FEWEST_ROWS or not np.isfinite(wrenches).all():
        return None
    early, late = (half[:, :3].mean(axis=0) for half in np.array_split(wrenches, 2))
    return wrenches.mean(axis=0) if np.abs(late - early).max() < _STEADY else None


def _could_be_a_foot(force: Array, up: Array) -> bool:
    """As before rising from a chair."""
    load = force @ up
    return bool(load > _RESTING_FOOT and np.linalg.norm(force - load * up) < _FRICTION * load)


def _always_returns(levels: Array, loads: Array, idle: Indices) -> bool:
    """Whether the reading never changes, or is the very same after a contact. No foot's is."""
    if not len(idle):
        return False
    spread = np.ptp(levels[idle], axis=0)
    is_one_reading = spread[:3].max() < _STEADY and spread[3:].max() < _SAME_MOMENT
    has_contact = np.ptp(loads[idle[0] : idle[-1] + 1]) > BEARING
    return bool(is_one_reading and (has_contact or len(idle) == len(levels)))
