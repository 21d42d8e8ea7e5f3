"""Place the plates of a Nexus export, by how their forces, moments and centres fit together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array, Mask
from hpf_core.errors import InputError
from hpf_wearables.files.forces.baseline import baseline
from hpf_wearables.files.forces.channel import BEARING, IDLE, LARGEST_VALUE

_MOST_MISFIT = 0.01  # [m] between the given centre of pressure and the moment's, as a median
_NO_MOMENT = 1e-3  # [N m]
_AT_ORIGIN = 0.06  # [m]: a sensor is so near to the middle of its plate
_ON_PLATE = 0.4  # [m] from its middle
_UNTOLD = 1e-4  # a direction that the forces span less than this does not place the pivot
_REMEDY = "Set each plate's position and orientation in Nexus and export again, or export a C3D."


class Readings(NamedTuple):
    """(rows, 3) each, in SI units."""

    name: str
    force: Array
    moment: Array
    centre: Array  # of pressure

    @property
    def loaded(self) -> Mask:
        is_whole = np.isfinite(np.hstack([self.force, self.moment, self.centre])).all(axis=1)
        return is_whole & (np.linalg.norm(self.force, axis=1) > BEARING)


def on_body(plates: Sequence[Readings], rate: float) -> list[Array]:
    """Each plate's wrenches on the body, about the lab's origin."""
    for plate in plates:
        if (np.abs(np.hstack([plate.force, plate.moment, plate.centre])) > LARGEST_VALUE).any():
            raise InputError("a value is absurdly large", place=plate.name)
    total = sum((plate.force[plate.loaded].sum(axis=0) for plate in plates), np.zeros(3))
    vertical = int(np.argmax(np.abs(total))) if total.any() else 2
    pivots = [_pivot(plate, vertical) for plate in plates]
    _require_lab_axes(plates, pivots, vertical)
    return [_wrenches(*placed, vertical, rate) for placed in zip(plates, pivots, strict=True)]


def _pivot(plate: Readings, vertical: int) -> Array | None:
    """The point p in m = (c - p) x f + free moment. None if the file has only the free moment."""
    rows = plate.loaded
    level = np.arange(3) != vertical
    if not rows.any() or np.median(np.abs(plate.moment[rows][:, level]).max(axis=1)) < _NO_MOMENT:
        return None
    force, centre = plate.force[rows], plate.centre[rows]
    middle = centre.mean(axis=0)
    known = (plate.moment[rows] - np.cross(centre - middle, force))[:, level]
    crossed_with_force = np.cross(force[:, None], np.eye(3)).swapaxes(1, 2)[:, level]
    shift = np.linalg.lstsq(crossed_with_force.reshape(-1, 3), known.ravel(), rcond=_UNTOLD)[0]
    left_over = np.linalg.norm(known - crossed_with_force @ shift, axis=1)
    misfit = np.median(left_over / np.linalg.norm(force, axis=1))
    if misfit > _MOST_MISFIT:
        cause = f"its Force, Moment and CoP disagree by {1000 * misfit:.0f} mm"
        raise InputError(f"{plate.name} cannot be placed: {cause}", remedy=_REMEDY)
    return middle + shift


def _require_lab_axes(
    plates: Sequence[Readings], pivots: Sequence[Array | None], vertical: int
) -> None:
    """A plate in its own frame is centred on the origin, and its z may point down."""
    level = np.arange(3) != vertical
    centred = [
        plate
        for plate, pivot in zip(plates, pivots, strict=True)
        if pivot is not None
        and np.linalg.norm(pivot[level]) < _AT_ORIGIN
        and np.linalg.norm(np.median(plate.centre[plate.loaded], axis=0)) < _ON_PLATE
    ]
    if len(centred) > 1:
        one, other, *_ = centred
        cause = f"{one.name} and {other.name} cannot be placed: both are at the origin"
        raise InputError(cause, remedy=_REMEDY)
    for plate in centred:
        if _sign(plate, vertical) > 0:
            cause = f"{plate.name} cannot be placed: it is at the origin, and its z points down"
            raise InputError(cause, remedy=_REMEDY)


def _sign(plate: Readings, vertical: int) -> float:
    """What turns the readings into the ground's push, which is up. Some labs have done that."""
    loads = plate.force[plate.loaded, vertical]
    return 1.0 if len(loads) and np.median(loads) > 0 else -1.0


def _wrenches(plate: Readings, pivot: Array | None, vertical: int, rate: float) -> Array:
    up = np.eye(3)[vertical]
    force, moment = plate.force, plate.moment
    if pivot is None:
        placed = np.isfinite(plate.centre).all(axis=1)
        pivot = np.median(plate.centre[placed], axis=0) if placed.any() else np.zeros(3)
        free = moment if plate.loaded.any() else moment * up  # an idle plate's may be either
        moment = free + np.cross(plate.centre - pivot, force)
    is_idle = np.linalg.norm(force, axis=1, keepdims=True) < IDLE
    moment = np.where(is_idle & np.isnan(moment), 0.0, moment)
    wrenches = _sign(plate, vertical) * np.hstack([force, moment])
    wrenches -= baseline(wrenches, up, rate)
    wrenches[:, 3:] += np.cross(pivot, wrenches[:, :3])
    return wrenches
