"""Read the text export of novel's loadsol insoles: the force normal to each sole.

Each sensor has a column of time, and then its forces or its IMU's data. The line above the header
names those: `SERIAL-L` is the left insole's total, and `SERIAL-L::heel` is one of its zones.
"""

import re
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.file_format import FileFormat, FilePath, first_text
from hpf_wearables.files.forces import channel, units
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.text_table import TextTable

_HEADER = re.compile(r"^\W{0,99}time\s*\[secs\]\W+force\s*\[", re.IGNORECASE | re.MULTILINE)
_LABEL = re.compile(r"(?P<insole>.*-(?P<side>[LR]))(?:::(?P<zone>.+))?", re.IGNORECASE)
_BETWEEN_LABELS = re.compile(r'[\t\r\n;,|"]+')
_SIDES = {"l": "left", "r": "right"}


class _Force(NamedTuple):
    insole: str
    is_zone: bool
    column: int
    time_column: int


def recognises(path: FilePath) -> bool:
    return bool(_HEADER.search(first_text(path)))


def read(path: FilePath) -> list[ForceChannel]:
    """Time counts from the start of the measurement."""
    labels = _labels(first_text(path))
    with open_text(path) as file:
        table = TextTable(file, _is_header, "Time[secs] and Force[N]")
        feet = _forces_by_side(table, labels)
        forces = [force for own in feet.values() for force in own]
        columns = sorted({column for f in forces for column in (f.time_column, f.column)})
        blocks = list(table.blocks(columns))
    if not blocks:
        raise InputError("there are no rows under the header", place=f"line {table.header_line}")
    lines = np.concatenate([numbers for numbers, _ in blocks])
    values = dict(zip(columns, np.concatenate([rows for _, rows in blocks]).T, strict=True))
    channels = []
    for side, own in feet.items():
        factors = [units.factor(table.units[f.column], units.FORCE, "Force") for f in own]
        total = np.column_stack([values[force.column] for force in own]) @ factors
        time = _without_repeats(values[own[0].time_column])
        known = ~np.isnan(time)
        rows = np.column_stack([time, total])[known]
        if not len(rows):
            raise InputError(f"the {side} insole has no data")
        (series,) = channel.collect([(lines[known].tolist(), rows)], [_as_wrenches])
        foot = f"{side.title()}Foot"
        channels.append(ForceChannel(str(path), side, foot, *series, measures=("fz",)))
    return channels


def _is_header(names: list[str]) -> bool:
    return names[:2] == ["time", "force"]


def _labels(text: str) -> list[str]:
    """One for each column but those of time."""
    above = _HEADER.split(text, maxsplit=1)[0]
    lines = [line for line in above.splitlines() if re.search(r"\w", line)]
    cells = _BETWEEN_LABELS.split(lines[-1]) if lines else []
    return [cell.strip() for cell in cells if cell.strip()]


def _forces_by_side(table: TextTable, labels: list[str]) -> dict[str, list[_Force]]:
    """The columns that add up to each foot's force: its total, or else its zones."""
    place = f"line {table.header_line}"
    labelled = [column for column, name in enumerate(table.names) if name != "time"]
    if len(labelled) != len(labels):
        cause = f"the line above the header names {len(labels)} of its {len(labelled)} sensors"
        raise InputError(cause, place=place, remedy="Give the export as the app wrote it.")
    sides: dict[str, list[_Force]] = {}
    for column, label in zip(labelled, labels, strict=True):
        if table.names[column] != "force":
            continue
        if not (named := _LABEL.fullmatch(label)):
            cause = f"the insole {label!r} does not say its side"
            raise InputError(cause, place=place, remedy="End its name with -L or -R.")
        time_column = max(before for before in range(column) if table.names[before] == "time")
        force = _Force(named["insole"], bool(named["zone"]), column, time_column)
        sides.setdefault(_SIDES[named["side"].lower()], []).append(force)
    for side, own in sides.items():
        totals = [force for force in own if not force.is_zone]
        if len(totals) > 1 or len({force.insole for force in own}) > 1:
            cause = f"there is more than one {side} insole"
            raise InputError(cause, place=place, remedy="Export one person's pair.")
        sides[side] = totals or own
    return sides


def _without_repeats(time: Array) -> Array:
    """The app fills a row that has no reading with the next reading, stamp and all.

    One such row gets the time between its neighbours. More in a run are a gap, and get NaN.
    """
    before = np.append(np.nan, time[:-1])
    after = np.append(time[1:], np.nan)
    is_filled = time == after
    is_alone = is_filled & ~np.roll(is_filled, 1) & ~np.roll(is_filled, -1)
    return np.where(is_alone, (before + after) / 2, np.where(is_filled, np.nan, time))


def _as_wrenches(rows: Array) -> Array:
    return channel.normal_wrenches(rows[:, 1])


FORMAT = FileFormat(name="loadsol export", suffixes=(".txt",), recognises=recognises, read=read)
