"""Read the shoe table: a CSV of the ground's wrench on each foot."""

import csv
import io
import itertools
from os import PathLike

import numpy as np

from hpf_model.anatomy import FEET
from hpf_model.errors import InputError
from hpf_model.files import open_binary
from hpf_wearables.spool import Spool
from hpf_wearables.timing import require_increasing
from hpf_wearables.wrench_series import WrenchSeries

WRENCH_PARTS = ("fx", "fy", "fz", "mx", "my", "mz")
COLUMNS = ("time", *(f"{side}_{part}" for side in ("left", "right") for part in WRENCH_PARTS))


def read_shoe_table(path: str | PathLike[str]) -> list[WrenchSeries]:
    """The left and the right foot's wrenches."""
    try:
        with io.TextIOWrapper(open_binary(path), "utf-8-sig", newline="") as file:
            return _read(file)
    except (UnicodeError, csv.Error) as error:
        raise InputError(f"not a CSV text: {error}", file=path) from None
    except InputError as error:
        raise error.within(path) from None


def _read(file: io.TextIOBase) -> list[WrenchSeries]:
    rows = ((number, row) for number, row in enumerate(csv.reader(file), start=1) if row)
    header = next(rows, (1, []))[1]
    if missing := [name for name in COLUMNS if name not in header]:
        raise InputError(f"missing column {', '.join(missing)}", place="line 1")
    times, lines, feet = [], [], [Spool((6,)), Spool((6,))]
    while block := list(itertools.islice(rows, 4096)):
        table = np.array([_numbers(number, row, header) for number, row in block])
        times.append(table[:, 0])
        lines += [number for number, _ in block]
        feet[0].append(table[:, 1:7])
        feet[1].append(table[:, 7:])
    if not times:
        raise InputError("there are no rows under the header")
    time = np.concatenate(times)
    require_increasing(time, lambda row: f"line {lines[row]}")
    return [WrenchSeries(link, time, values) for link, values in zip(FEET, feet, strict=True)]


def _numbers(number: int, row: list[str], header: list[str]) -> list[float]:
    if len(row) != len(header):
        raise InputError(f"{len(row)} cells instead of {len(header)}", place=f"line {number}")
    values = []
    for name in COLUMNS:
        cell = row[header.index(name)]
        try:
            values.append(float(cell))
        except ValueError:
            values.append(np.nan)
        if not np.isfinite(values[-1]):
            place = f"line {number}, column {name}"
            raise InputError(f"{cell!r} is not a finite number", place=place)
    return values
