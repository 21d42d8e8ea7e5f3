"""Read the shoe table: the ground's wrench on each foot, in that foot's frame."""

import functools
import re
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.file_format import FileFormat, FilePath, first_text
from hpf_wearables.files.forces import channel, units
from hpf_wearables.files.forces.channel import WRENCH_PARTS, ForceChannel
from hpf_wearables.files.text_table import TextTable

_SIDES = ("left", "right")
COLUMNS = ("time", *(f"{side}_{part}" for side in _SIDES for part in WRENCH_PARTS))

_WITH_CENTRE = ("fz", "copx", "copy")
_NORMAL_AND_ITS_MOMENTS = ("fz", "mx", "my")
# The columns that a foot may have, from the fewest.
_LAYOUTS = (("fz",), ("fx", "fy", "fz"), _NORMAL_AND_ITS_MOMENTS, _WITH_CENTRE, WRENCH_PARTS)

_NAME = re.compile(
    r"(?:time|timestamp|unix_?time|t|(?P<side>left|right)_?(?P<quantity>[fm]|cop)_?(?P<axis>[xyz]))"
    r"(?:_(?P<unit>[a-z]+|n_m+))?"
)
_FOOT_COLUMN = re.compile(r"(left|right)[\W_]{0,3}([fm]|cop)[\W_]{0,3}[xyz]", re.IGNORECASE)
_FEWEST_NAMES = 3  # that make a line the header
_UNITS = {"f": units.FORCE, "m": units.MOMENT, "cop": units.LENGTH}
_UNLOADED = 20.0  # [N], under which the centre of pressure may be missing
_NO_TIME_UNIT = ("", "unix", "epoch")


class _Column(NamedTuple):
    side: str  # empty for time
    part: str  # "time", or one of a layout's
    position: int  # in the file
    suffix: str  # a unit that ends the name, as in left_mx_Nmm

    @property
    def name(self) -> str:
        return f"{self.side}_{self.part}".replace("cop", "cop_").lstrip("_")

    def unit(self, table: TextTable) -> str:
        """Known only once the row under the header has been seen."""
        return table.units[self.position] or self.suffix


def recognises(path: FilePath) -> bool:
    """Any text with one of a foot's columns: `read` then says what is missing."""
    return bool(_FOOT_COLUMN.search(first_text(path)))


def read(path: FilePath) -> list[ForceChannel]:
    """A table may have one foot only, if another file has the other."""
    with open_text(path) as file:
        table = TextTable(file, _is_header, "time, left_fx, left_fy, ...")
        time, feet = _columns(table)
        positions = [time.position]
        converters = []
        for own in feet.values():
            converters.append(functools.partial(_in_si, table, own, len(positions)))
            positions += [column.position for column in own]
        found = channel.collect(table.blocks(positions), converters)
    stated = time.unit(table)
    time_unit = None if stated in _NO_TIME_UNIT else units.factor(stated, units.TIME, "time")
    return [
        ForceChannel(
            str(path),
            side,
            f"{side.title()}Foot",
            *series,
            time_unit=time_unit,
            measures=_measures(feet[side]),
        )
        for side, series in zip(feet, found, strict=True)
    ]


def _is_header(names: list[str]) -> bool:
    known = _known(names)
    is_one_insole = sorted(column.part for column in known) == ["fz", "time"]
    return len(known) >= _FEWEST_NAMES or is_one_insole


def _known(names: list[str]) -> list[_Column]:
    known = []
    for position, name in enumerate(names):
        if match := _NAME.fullmatch(name):
            part = match.expand(r"\g<quantity>\g<axis>") or "time"
            suffix = (match["unit"] or "").replace("_", "")
            known.append(_Column(match["side"] or "", part, position, suffix))
    return known


def _columns(table: TextTable) -> tuple[_Column, dict[str, list[_Column]]]:
    """The column of time, and those of each side that the table has, in their layout's order."""
    place = f"line {table.header_line}"
    found: dict[tuple[str, str], _Column] = {}
    for column in _known(table.names):
        if (column.side, column.part) in found:
            raise InputError(f"the column {column.name} is there twice", place=place)
        found[column.side, column.part] = column
    sides = [side for side in _SIDES if any(side == own for own, _ in found)]
    layout = _layout({part for side, part in found if side})
    wanted = [("", "time"), *((side, part) for side in sides for part in layout)]
    if missing := [_Column(*key, 0, "").name for key in wanted if key not in found]:
        raise InputError(f"missing column {', '.join(missing)}", place=place)
    return found["", "time"], {side: [found[side, part] for part in layout] for side in sides}


def _layout(parts: set[str]) -> tuple[str, ...]:
    """The smallest that has all `parts`. Beside shear or moments, a centre is not used."""
    if parts - set(_WITH_CENTRE):
        parts = parts & set(WRENCH_PARTS)
    return next(layout for layout in _LAYOUTS if parts <= set(layout))


def _measures(columns: list[_Column]) -> tuple[str, ...]:
    parts = tuple(column.part for column in columns)
    return _NORMAL_AND_ITS_MOMENTS if parts == _WITH_CENTRE else parts


def _in_si(table: TextTable, columns: list[_Column], first: int, rows: Array) -> Array:
    """One foot's wrenches, whose `columns` start at `first` in `rows`."""
    factors = [
        units.factor(column.unit(table), _UNITS[column.part[:-1]], column.name)
        for column in columns
    ]
    values = rows[:, first : first + len(columns)] * np.array(factors)
    parts = tuple(column.part for column in columns)
    if parts == _WITH_CENTRE:
        force, centre = values[:, 0], values[:, 1:]
        centre[np.isnan(centre) & (np.abs(force) < _UNLOADED)[:, None]] = 0.0
        return channel.normal_wrenches(force, *centre.T)
    wrenches = np.zeros((len(rows), len(WRENCH_PARTS)))
    wrenches[:, [WRENCH_PARTS.index(part) for part in parts]] = values
    return wrenches


FORMAT = FileFormat(name="shoe table", suffixes=(".csv", ".tsv"), recognises=recognises, read=read)
