"""Read OpenSim's .mot and .sto: a force, its point and a free moment for each foot or plate."""

import functools
import re
from os import PathLike

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.forces import channel
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.text_table import TextTable

_PARTS = [(quantity, axis) for quantity in ("force", "point", "moment") for axis in "xyz"]
_QUANTITIES = (  # the first that fits: ground_force_px is a point
    ("point", {"p", "cop", "point"}),
    ("moment", {"m", "t", "torque", "moment"}),
    ("force", {"v", "f", "force", "grf"}),
)
_FILLER = {"ground", "free", "foot", "calcn", "fp", "plate"}.union(*(w for _, w in _QUANTITIES))
_FEET = {"l": "LeftFoot", "left": "LeftFoot", "r": "RightFoot", "right": "RightFoot"}
_UNITS = [channel.FORCE_UNITS] * 3 + [channel.LENGTH_UNITS] * 3 + [channel.MOMENT_UNITS] * 3
_UNLOADED = 10.0  # [N], under which the point may be missing


def recognises(start: str) -> bool:
    return bool(re.search(r"^\W?endheader|ground_force", start, re.IGNORECASE | re.MULTILINE))


def read(path: str | PathLike[str]) -> list[ForceChannel]:
    """The counts in the file's header are often wrong, and are not used."""
    with open_text(path) as file:
        table = TextTable(file, _is_header, "time and forces such as ground_force_vx")
        groups, columns = _groups(table.names), [table.names.index("time")]
        converters = []
        for name, parts in groups.items():
            needed = _PARTS if len(parts) > 6 else _PARTS[:6]  # a free moment may be left out
            if missing := [" ".join(part) for part in needed if part not in parts]:
                cause = (
                    f"missing column: the {', '.join(missing)} of force {name or 'ground_force'}"
                )
                raise InputError(cause, place=f"line {table.header_line}")
            own = [parts[part] for part in needed]
            converters.append(functools.partial(_about_origin, table, own, len(columns)))
            columns += own
        found = channel.collect(table.blocks(columns, nan=True), converters)
        unit = table.units[columns[0]]
        return [
            ForceChannel(
                str(path),
                f"force {name}" if name else "ground_force",
                next((_FEET[word] for word in name.split() if word in _FEET), None),
                *series,
                in_lab=True,
                time_unit=channel.unit_factor(unit, channel.TIME_UNITS, "time") if unit else None,
            )
            for name, series in zip(groups, found, strict=True)
        ]


def _is_header(names: list[str]) -> bool:
    return "time" in names and bool(_groups(names))


def _groups(names: list[str]) -> dict[str, dict[tuple[str, str], int]]:
    """For each force, the column of each (quantity, axis). Old files repeat a name for a foot."""
    groups: dict[str, dict[tuple[str, str], int]] = {}
    for column, name in enumerate(names):
        name = re.sub(r"^([fpm]\d+)_([123])$", lambda m: f"{m[1]}_{'xyz'[int(m[2]) - 1]}", name)
        words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<![a-z])(cop|[vfpmt])([xyz])", r"\1_\2", name))
        axes = [word for word in words if word in "xyz"]
        quantity = next((kind for kind, signs in _QUANTITIES if signs & set(words)), None)
        if quantity and len(axes) == 1:
            key = " ".join(word for word in words if word not in _FILLER and word not in axes)
            while (quantity, axes[0]) in groups.get(key, {}):
                key += " again"
            groups.setdefault(key, {})[quantity, axes[0]] = column
    return groups


def _about_origin(table: TextTable, columns: list[int], first: int, rows: Array) -> Array:
    """m = point x force + free moment."""
    factors = [
        channel.unit_factor(table.units[column], known, table.names[column])
        for column, known in zip(columns, _UNITS, strict=False)
    ]
    values = np.zeros((len(rows), 9))
    values[:, : len(columns)] = rows[:, first : first + len(columns)] * factors
    idle = np.linalg.norm(values[:, :3], axis=1) < _UNLOADED
    values[idle & np.isnan(values).any(axis=1)] = 0.0
    force, point, moment = np.hsplit(values, 3)
    return np.hstack([force, np.cross(point, force) + moment])
