"""Read the shoe table: the ground's wrench on each foot, in that foot's frame."""

import functools
import re
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.file_format import FileFormat, FilePath
from hpf_wearables.files.forces import channel, units
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.text_table import TextTable

WRENCH_PARTS = ("fx", "fy", "fz", "mx", "my", "mz")
_SIDES = {side: [f"{side}_{part}" for part in WRENCH_PARTS] for side in ("left", "right")}
COLUMNS = ("time", *_SIDES["left"], *_SIDES["right"])

_NAME = re.compile(
    r"(?:time|timestamp|unix_?time|t|(?P<side>left|right)_?(?P<quantity>[fm])_?(?P<axis>[xyz]))"
    r"(?:_(?P<unit>[a-z]+|n_m+))?"
)
_FEWEST_NAMES = 3  # that make a line the header
_UNITS = [units.FORCE] * 3 + [units.MOMENT] * 3  # of WRENCH_PARTS
_NO_TIME_UNIT = ("", "unix", "epoch")


class _Column(NamedTuple):
    name: str  # one of COLUMNS
    position: int  # in the file
    suffix: str  # a unit that ends the name, as in left_mx_Nmm

    def unit(self, table: TextTable) -> str:
        """Known only once the row under the header has been seen."""
        return table.units[self.position] or self.suffix


def recognises(path: FilePath) -> bool:
    return True  # the last resort, whose errors say what is missing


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
        ForceChannel(str(path), side, f"{side.title()}Foot", *series, time_unit=time_unit)
        for side, series in zip(feet, found, strict=True)
    ]


def _is_header(names: list[str]) -> bool:
    return len(_known(names)) >= _FEWEST_NAMES


def _known(names: list[str]) -> list[_Column]:
    known = []
    for position, name in enumerate(names):
        if match := _NAME.fullmatch(name):
            ours = match.expand(r"\g<side>_\g<quantity>\g<axis>") if match["side"] else "time"
            suffix = (match["unit"] or "").replace("_", "")
            known.append(_Column(ours, position, suffix))
    return known


def _columns(table: TextTable) -> tuple[_Column, dict[str, list[_Column]]]:
    """The column of time, and the six of each side that the table has."""
    place = f"line {table.header_line}"
    by_name: dict[str, _Column] = {}
    for column in _known(table.names):
        if column.name in by_name:
            raise InputError(f"the column {column.name} is there twice", place=place)
        by_name[column.name] = column
    sides = [side for side, names in _SIDES.items() if by_name.keys() & names]
    wanted = ["time", *(name for side in sides for name in _SIDES[side])]
    if missing := [name for name in wanted if name not in by_name]:
        raise InputError(f"missing column {', '.join(missing)}", place=place)
    return by_name["time"], {side: [by_name[name] for name in _SIDES[side]] for side in sides}


def _in_si(table: TextTable, columns: list[_Column], first: int, rows: Array) -> Array:
    """One foot's wrenches, whose `columns` start at `first` in `rows`."""
    factors = [
        units.factor(column.unit(table), known, column.name)
        for column, known in zip(columns, _UNITS, strict=True)
    ]
    return rows[:, first : first + len(columns)] * np.array(factors)


FORMAT = FileFormat(name="shoe table", suffixes=(".csv", ".tsv"), recognises=recognises, read=read)
