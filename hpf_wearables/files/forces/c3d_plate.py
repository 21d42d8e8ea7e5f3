"""One force plate of a C3D file: from its channels to a wrench, and from its frame to the lab's."""

import functools
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_wearables.files.forces import units
from hpf_wearables.files.forces.c3d_parameters import Parameters
from hpf_wearables.files.forces.channel import BEARING, IDLE

_WITH_CENTRE, _WITH_MOMENTS, _FOUR_SENSORS, _WITH_MATRIX = 1, 2, 3, 4  # FORCE_PLATFORM:TYPE
_CHANNEL_COUNTS = {_WITH_CENTRE: 6, _WITH_MOMENTS: 6, _FOUR_SENSORS: 8, _WITH_MATRIX: 6}
_DIAGONALS = (0.05, 10.0)  # [m] that a plate may have
_MILLIMETRE = 1e-3


class Placement(NamedTuple):
    length_unit: float  # [m] in the file's
    diagonal: float  # [m]
    centre: Array  # [m] in the lab
    lab_R_plate: Array


class Plate:
    """Its own frame is at the middle of its top, with z into it."""

    def __init__(self, parameters: Parameters, index: int, channel_count: int) -> None:
        self._parameters = parameters
        self._index = index
        self.name = f"plate {index + 1}"
        self._type = int(self._entry("TYPE", 1)[0])
        if self._type not in _CHANNEL_COUNTS:
            raise InputError(
                f"{self.name} is of type {self._type}, and types 1 to 4 are read",
                place="FORCE_PLATFORM:TYPE",
                remedy="Export it as forces and moments, which is type 2.",
            )
        numbers = self._entry("CHANNEL", _CHANNEL_COUNTS[self._type])
        if numbers.min() < 1 or numbers.max() > channel_count:
            cause = f"{self.name}'s channels are not among the file's {channel_count}"
            raise InputError(cause, place="FORCE_PLATFORM:CHANNEL")
        self.channels = numbers.astype(int) - 1
        of_all = units.factor(parameters.word("FORCE_PLATFORM:UNITS"), units.FORCE, self.name)
        self._force_unit = units.FORCE.get(self._stated_unit(2), of_all)

    @functools.cached_property
    def placement(self) -> Placement:
        corners = self._entry("CORNERS", 12).reshape(4, 3)
        diagonal = float(np.linalg.norm(corners[0] - corners[2]))
        unit = self._unit_of_length(diagonal)
        return Placement(unit, unit * diagonal, unit * corners.mean(axis=0), self._axes(corners))

    def is_placed(self) -> bool:
        try:
            return self.placement.diagonal > 0
        except InputError:
            return False

    def normal_force(self, analogs: Array) -> Array:
        """[N] along z. This alone needs no placement."""
        if self._type == _FOUR_SENSORS:
            return self._force_unit * analogs[:, 4:].sum(axis=1)
        calibrated = analogs @ self._matrix() if self._type == _WITH_MATRIX else analogs
        return self._force_unit * calibrated[:, 2]

    def moment_unit(self, analogs: Array) -> float:
        """[N m]. The channel's label and the markers' unit often differ, and either may be wrong.

        The larger is right unless it puts the centre of pressure off the plate.
        """
        implied = self._force_unit * self.placement.length_unit
        stated = units.MOMENT.get(self._stated_unit(5), implied)
        if self._type == _WITH_CENTRE or stated == implied:
            return stated
        smaller, larger = sorted((stated, implied))
        wrenches = self.wrenches(analogs, larger)
        loaded = wrenches[np.abs(wrenches[:, 2]) > BEARING]
        if not len(loaded):
            return smaller
        off_centre = np.median(np.linalg.norm(loaded[:, 3:5], axis=1) / np.abs(loaded[:, 2]))
        return larger if off_centre < self.placement.diagonal else smaller

    def wrenches(self, analogs: Array, moment_unit: float) -> Array:
        """(rows, 6) [N, N m] in the plate's frame, from its channels."""
        if self._type == _WITH_CENTRE:
            return self._from_centre(analogs, moment_unit)
        if self._type == _FOUR_SENSORS:
            return self._from_four_sensors(analogs)
        if self._type == _WITH_MATRIX:
            analogs = analogs @ self._matrix()
        top = self.placement.length_unit * self._entry("ORIGIN", 3)  # from the sensor
        if top[2] > 0:  # many writers give the sensor from the top
            top = -top
        force = self._force_unit * analogs[:, :3]
        return np.hstack([force, moment_unit * analogs[:, 3:] - np.cross(top, force)])

    def in_lab(self, wrenches: Array) -> Array:
        """f = R f_plate, and m = R m_plate + centre x f."""
        force = wrenches[:, :3] @ self.placement.lab_R_plate.T
        moment = wrenches[:, 3:] @ self.placement.lab_R_plate.T
        return np.hstack([force, moment + np.cross(self.placement.centre, force)])

    def _from_centre(self, analogs: Array, moment_unit: float) -> Array:
        """m = (x, y, 0) x f + (0, 0, free moment). An idle plate may have no x and y."""
        force = self._force_unit * analogs[:, :3]
        point = np.zeros_like(force)
        length_unit = units.LENGTH.get(self._stated_unit(3), self.placement.length_unit)
        point[:, :2] = length_unit * analogs[:, 3:5]
        moment = np.cross(point, force)
        moment[:, 2] += moment_unit * analogs[:, 5]
        moment[np.isnan(moment) & (np.abs(force[:, 2:]) < IDLE)] = 0.0
        return np.hstack([force, moment])

    def _from_four_sensors(self, analogs: Array) -> Array:
        """Kistler's sensors are at (a, b), (-a, b), (-a, -b) and (a, -b), `depth` under the top."""
        a, b, depth = self.placement.length_unit * np.abs(self._entry("ORIGIN", 3))
        if not (a and b):
            cause = f"{self.name} does not say where its sensors are, so it has no moments"
            raise InputError(cause, place="FORCE_PLATFORM:ORIGIN")
        x12, x34, y14, y23, z1, z2, z3, z4 = self._force_unit * analogs.T
        force = np.column_stack([x12 + x34, y14 + y23, z1 + z2 + z3 + z4])
        about_x = b * (z1 + z2 - z3 - z4)
        about_y = a * (z2 + z3 - z1 - z4)
        about_z = b * (x34 - x12) + a * (y14 - y23)
        moment = np.column_stack([about_x, about_y, about_z])
        return np.hstack([force, moment + np.cross((0, 0, depth), force)])

    def _matrix(self) -> Array:
        """(channels, parts of the wrench). Beside a larger plate's, it is padded."""
        parts, channels, *_ = (*self._parameters.shape("FORCE_PLATFORM:CAL_MATRIX"), 0, 0)
        if min(parts, channels) < 6:
            parts = channels = 6
        return self._entry("CAL_MATRIX", parts * channels).reshape(channels, parts)[:6, :6]

    def _unit_of_length(self, diagonal: float) -> float:
        """[m]. Where the file names none, the plate's size tells."""
        stated = self._parameters.word("POINT:UNITS")
        if stated and stated not in units.LENGTH:  # it may be cut to four letters
            stated = next((name for name in units.LENGTH if name.startswith(stated)), stated)
        choices = (
            [units.factor(stated, units.LENGTH, "POINT:UNITS")] if stated else [_MILLIMETRE, 1]
        )
        for unit in choices:
            if _DIAGONALS[0] < unit * diagonal < _DIAGONALS[1]:
                return unit
        raise self._unplaced(f"its corners are {diagonal:g} {stated or 'units'} apart")

    def _axes(self, corners: Array) -> Array:
        """The corners are in the quadrants +x +y, -x +y, -x -y and +x -y."""
        x = corners[0] - corners[1]
        z = np.cross(x, corners[0] - corners[3])
        if not z.any():
            raise self._unplaced("its corners are in a line")
        axes = np.column_stack([x, np.cross(z, x), z])
        return axes / np.linalg.norm(axes, axis=0)

    def _unplaced(self, reason: str) -> InputError:
        return InputError(
            f"{self.name} cannot be placed: {reason}",
            place="FORCE_PLATFORM:CORNERS",
            remedy="Set the plate's position in the capture software, and export again.",
        )

    def _stated_unit(self, channel: int) -> str:
        return self._parameters.word("ANALOG:UNITS", self.channels[channel])

    def _entry(self, name: str, size: int) -> Array:
        return self._parameters.entry(f"FORCE_PLATFORM:{name}", self._index, size)
