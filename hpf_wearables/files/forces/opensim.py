"""Read OpenSim's .mot and .sto: a force, its point and a free moment for each foot or plate."""

import functools
import re

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.file_format import FileFormat, FilePath, first_text
from hpf_wearables.files.forces import channel, units
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.text_table import TextTable, has_header

_Part = tuple[str, str]  # a quantity and an axis

_NEEDED_PARTS = [(quantity, axis) for quantity in ("force", "point") for axis in "xyz"]
_PARTS = _NEEDED_PARTS + [("moment", axis) for axis in "xyz"]
_QUANTITIES = (  # the first that fits: ground_force_px is a point
    ("point", {"p", "cop", "point"}),
    ("moment", {"m", "t", "torque", "moment"}),
    ("force", {"v", "f", "force", "grf"}),
)
_QUANTITY_WORDS = {word for _, words in _QUANTITIES for word in words}
_FILLER = {"ground", "free", "foot", "calcn", "fp", "plate"} | _QUANTITY_WORDS
_FEET = {"l": "LeftFoot", "left": "LeftFoot", "r": "RightFoot", "right": "RightFoot"}
_UNITS = {"force": units.FORCE, "point": units.LENGTH, "moment": units.MOMENT}
_END_OF_HEADER = re.compile(r"^\W?endheader", re.IGNORECASE | re.MULTILINE)
_NUMBERED_AXIS = re.compile(r"([fpm]\d+)_([123])")  # f1_2 is f1_y
_JOINED_AXIS = re.compile(r"(?<![a-z])(cop|[vfpmt])([xyz])")  # vx is v_x


def recognises(path: FilePath) -> bool:
    """Not a table of coordinates alone, which is a motion."""
    text = first_text(path)
    if "ground_force" in text.lower():
        return True
    return bool(_END_OF_HEADER.search(text)) and has_header(text, _is_header)


def read(path: FilePath) -> list[ForceChannel]:
    """The counts in the file's header are often wrong, and are not used."""
    with open_text(path) as file:
        table = TextTable(file, _is_header, "time and forces such as ground_force_vx")
        groups = _groups(table.names)
        time_column = table.names.index("time")
        columns = [time_column]
        converters = []
        for name, parts in groups.items():
            own = _columns_of(name, parts, table.header_line)
            converters.append(functools.partial(_about_origin, table, own, len(columns)))
            columns += own
        found = channel.collect(table.blocks(columns, nan=True), converters)
    stated = table.units[time_column]
    time_unit = units.factor(stated, units.TIME, "time") if stated else None
    return [
        ForceChannel(
            str(path),
            f"force {name}" if name else "ground_force",
            _foot_in(name),
            *series,
            in_lab=True,
            time_unit=time_unit,
        )
        for name, series in zip(groups, found, strict=True)
    ]


def _foot_in(name: str) -> str | None:
    return next((_FEET[word] for word in name.split() if word in _FEET), None)


def _columns_of(name: str, parts: dict[_Part, int], header_line: int) -> list[int]:
    """One force's columns, in the order of `_PARTS`. Its free moment may be left out."""
    needed = _PARTS if len(parts) > len(_NEEDED_PARTS) else _NEEDED_PARTS
    if missing := [" ".join(part) for part in needed if part not in parts]:
        cause = f"missing column: the {', '.join(missing)} of force {name or 'ground_force'}"
        raise InputError(cause, place=f"line {header_line}")
    return [parts[part] for part in needed]


def _is_header(names: list[str]) -> bool:
    return "time" in names and bool(_groups(names))


def _groups(names: list[str]) -> dict[str, dict[_Part, int]]:
    """For each force, the column of each (quantity, axis). Old files repeat a name for a foot."""
    groups: dict[str, dict[_Part, int]] = {}
    for column, name in enumerate(names):
        words = _words(name)
        axes = [word for word in words if word in ("x", "y", "z")]
        quantity = next((kind for kind, signs in _QUANTITIES if signs & set(words)), None)
        if quantity and len(axes) == 1:
            key = " ".join(word for word in words if word not in _FILLER and word not in axes)
            while (quantity, axes[0]) in groups.get(key, {}):
                key += " again"
            groups.setdefault(key, {})[quantity, axes[0]] = column
    return {key: parts for key, parts in groups.items() if not _is_coordinate(key, parts, names)}


def _is_coordinate(key: str, parts: dict[_Part, int], names: list[str]) -> bool:
    """pelvis_tx is a translation: unlike r_tx or a torque beside its force, it names a body."""
    names_a_body = any(word.isalpha() and word not in _FEET for word in key.split())
    return names_a_body and all("t" in _words(names[column]) for column in parts.values())


def _words(name: str) -> list[str]:
    """The words and numbers in a column's name, with its axis as a word of its own."""
    if numbered := _NUMBERED_AXIS.fullmatch(name):
        quantity, axis_number = numbered.groups()
        name = f"{quantity}_{'xyz'[int(axis_number) - 1]}"
    return re.findall(r"[a-z]+|\d+", _JOINED_AXIS.sub(r"\1_\2", name))


def _about_origin(table: TextTable, columns: list[int], first: int, rows: Array) -> Array:
    """m = point x force + free moment. The table's `columns` start at `first` in `rows`."""
    factors = [
        units.factor(table.units[column], _UNITS[quantity], table.names[column])
        for column, (quantity, _) in zip(columns, _PARTS, strict=False)
    ]
    values = np.zeros((len(rows), len(_PARTS)))
    values[:, : len(columns)] = rows[:, first : first + len(columns)] * factors
    idle = np.linalg.norm(values[:, :3], axis=1) < channel.IDLE
    values[idle & np.isnan(values).any(axis=1)] = 0.0
    force, point, moment = np.hsplit(values, 3)
    return np.hstack([force, np.cross(point, force) + moment])


FORMAT = FileFormat(
    name="OpenSim table", suffixes=(".mot", ".sto"), recognises=recognises, read=read
)
