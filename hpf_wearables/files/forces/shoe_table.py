"""Read the shoe table: the ground's wrench on each foot, in that foot's frame."""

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

WRENCH_PARTS = ("fx", "fy", "fz", "mx", "my", "mz")
_SIDES = {side: [f"{side}_{part}" for part in WRENCH_PARTS] for side in ("left", "right")}
COLUMNS = ("time", *_SIDES["left"], *_SIDES["right"])

_NAME = re.compile(
    r"(time|timestamp|unix_?time|t|(left|right)_?([fm])_?([xyz]))(?:_([a-z]+|n_m+))?"
)


def recognises(start: str) -> bool:
    return True  # the last resort, whose errors say what is missing


def read(path: str | PathLike[str]) -> list[ForceChannel]:
    """A table may have one foot only, if another file has the other."""
    with open_text(path) as file:
        table = TextTable(
            file, lambda names: len(_known(names)) > 2, ", ".join(COLUMNS[:3]) + ", ..."
        )
        known, place = _known(table.names), f"line {table.header_line}"
        names = [name for name, _, _ in known]
        for twice in {name for name in names if names.count(name) > 1}:
            raise InputError(f"the column {twice} is there twice", place=place)
        sides = [side for side, parts in _SIDES.items() if set(parts) & set(names)]
        wanted = ["time", *(name for side in sides for name in _SIDES[side])]
        if missing := [name for name in wanted if name not in names]:
            raise InputError(f"missing column {', '.join(missing)}", place=place)
        _, columns, suffixes = zip(*(known[names.index(name)] for name in wanted), strict=True)

        def unit(number: int) -> str:  # known only once the row under the header has been seen
            return table.units[columns[number]] or suffixes[number]

        def in_si(first: int, rows: Array) -> Array:
            kinds = [channel.FORCE_UNITS] * 3 + [channel.MOMENT_UNITS] * 3
            factors = [
                channel.unit_factor(unit(n), k, wanted[n]) for n, k in enumerate(kinds, first)
            ]
            return rows[:, first : first + 6] * np.array(factors)

        converters = [functools.partial(in_si, first) for first in range(1, len(wanted), 6)]
        found = channel.collect(table.blocks(columns), converters)
        stated = unit(0) not in ("", "unix", "epoch")
        time_unit = channel.unit_factor(unit(0), channel.TIME_UNITS, "time") if stated else None
        return [
            ForceChannel(str(path), side, f"{side.title()}Foot", *series, time_unit=time_unit)
            for side, series in zip(sides, found, strict=True)
        ]


def _known(names: list[str]) -> list[tuple[str, int, str]]:
    """Our name, the column, and a unit that follows the name, for each column that we know."""
    return [
        (f"{m[2]}_{m[3]}{m[4]}" if m[2] else "time", column, (m[5] or "").replace("_", ""))
        for column, name in enumerate(names)
        if (m := _NAME.fullmatch(name))
    ]
