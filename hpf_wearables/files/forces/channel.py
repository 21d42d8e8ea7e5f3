"""What a force file holds, before it is put on the motion's clock and feet."""

import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_wearables.files.spool import Spool
from hpf_wearables.signals.frame_times import require_increasing

TIME_UNITS = {
    "s": 1.0,
    "sec": 1.0,
    "seconds": 1.0,
    "ms": 1e-3,
    "msec": 1e-3,
    "us": 1e-6,
    "ns": 1e-9,
}
FORCE_UNITS = {"n": 1.0, "newton": 1.0, "newtons": 1.0, "kn": 1e3, "lbf": 4.4482216, "kgf": 9.80665}
MOMENT_UNITS = {"nm": 1.0, "nmm": 1e-3, "ncm": 1e-2, "knm": 1e3}
LENGTH_UNITS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
MOST_ROWS = 200_000_000  # eight hours at 5 kHz


@dataclass(frozen=True, eq=False)
class ForceChannel:
    """One sensor's force [N] and moment [N m] on the body, on its file's clock."""

    file: str
    name: str
    link: str | None  # None for a plate that does not say which foot is on it
    time: Array
    values: Spool | Array  # (rows, 6)
    in_lab: bool = False  # in the lab's axes and about its origin, instead of the link's
    time_unit: float | None = 1.0  # [s], if the file tells
    part: str = "total"  # or a shoe's "front" or "rear"


def unit_factor(unit: str, known: dict[str, float], column: str) -> float:
    if unit and unit not in known:
        remedy = f"Use one of {', '.join(known)}."
        raise InputError(f"the unit {unit!r} is not known", place=f"column {column}", remedy=remedy)
    return known.get(unit, 1.0)


def collect(
    blocks: Iterable[tuple[list[int], Array]], converters: Sequence[Callable[[Array], Array]]
) -> list[tuple[Array, Spool]]:
    """Time and wrenches for each converter, from blocks whose first column is time.

    A row that a converter leaves incomplete is a gap in that channel.
    """
    times, spools = [array.array("d") for _ in converters], [Spool((6,)) for _ in converters]
    last: Array = np.zeros(0)
    for lines, table in blocks:
        for row in np.flatnonzero(np.isnan(table[:, 0]))[:1]:
            raise InputError("there is no time", place=f"line {lines[row]}")
        places = [""] * len(last) + [f"line {line}" for line in lines]
        require_increasing(np.append(last, table[:, 0]), places.__getitem__)
        last = table[-1:, 0]
        for time, spool, convert in zip(times, spools, converters, strict=True):
            wrenches = convert(table)
            for row in np.flatnonzero(np.abs(np.nan_to_num(wrenches)).max(axis=1) > 1e9)[:1]:
                raise InputError("a value is absurdly large", place=f"line {lines[row]}")
            whole = ~np.isnan(wrenches).any(axis=1)
            time.frombytes(table[whole, 0].tobytes())
            spool.append(wrenches[whole])
            if len(spool) > MOST_ROWS:
                raise InputError(f"there are more than the limit of {MOST_ROWS} rows")
    if min(map(len, spools)) < 2:
        remedy = "Look for a column that is empty."
        raise InputError("there are less than two whole rows under the header", remedy=remedy)
    return [(np.frombuffer(time), spool) for time, spool in zip(times, spools, strict=True)]
