"""Read the force plates in Vicon Nexus' text export.

Its Devices block has a rate, a line of labels such as `Plate 1 - Force`, a header, units and rows.
Force and Moment act on the plate, in the lab's axes. The file does not say about which point the
moment is, so that is found from CoP, the centre of pressure in the lab.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines, open_text
from hpf_wearables.files.file_format import FileFormat, FilePath, first_text
from hpf_wearables.files.forces import channel, units
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.forces.nexus_plate import Readings, on_body
from hpf_wearables.files.number_text import decimal_mark, parse_number
from hpf_wearables.files.text_table import Lines, TextTable

_SIGNATURE = re.compile(r"^\W{0,9}frame\W{1,9}sub[ _]?frame\b", re.IGNORECASE | re.MULTILINE)
_TITLE = re.compile(r"\W*([a-z]+(?: [a-z]+)?)\W*", re.IGNORECASE)  # of a block
_OUTPUT = re.compile(r"(^|\s)(-\s[^-]{1,40}|force|moment|cop)$", re.IGNORECASE)  # ends a label
_UNITS = {"f": units.FORCE, "m": units.MOMENT, "c": units.LENGTH}
_PADDING = '\t;,|" '
_SLOWEST_RATE = 10.0  # [Hz]
_AS_WRITTEN = "Give the export as Nexus wrote it."


class _Device(NamedTuple):
    name: str
    columns: dict[str, int]  # by names such as fx


def recognises(path: FilePath) -> bool:
    return bool(_SIGNATURE.search(first_text(path)))


def read(path: FilePath) -> list[ForceChannel]:
    """Time counts from the first row."""
    with open_text(path) as file:
        lines = (line for line in numbered_lines(file) if line[1].strip(_PADDING))
        for block in _device_blocks(lines):
            if channels := _read_block(block, str(path)):
                return channels
    raise InputError(
        "this Nexus export has no Devices block with a force plate's Fx, Fy and Fz",
        remedy="Export the plates' Force, Moment and CoP, or a C3D.",
    )


def _device_blocks(lines: Lines) -> Iterator[Lines]:
    """The lines of each block that is titled Devices."""
    title = ""
    for is_title, group in itertools.groupby(lines, lambda line: _is_title(line[1])):
        if is_title:
            *_, (_, title) = group
        elif title.strip(_PADDING).lower() == "devices":
            yield group


def _is_title(line: str) -> bool:
    return bool(_TITLE.fullmatch(line))


def _read_block(lines: Lines, file: str) -> list[ForceChannel]:
    rate = _rate(*next(lines))
    labels = next(lines, (0, ""))
    table = TextTable(lines, _is_header, "Frame and Sub Frame under the devices' names")
    devices = _devices(table, table.cells(labels[1], labels[0]))
    if not devices:
        return []
    columns = [0, 1, *(column for device in devices for column in device.columns.values())]
    blocks = list(table.blocks(columns, nan=True))
    if not blocks:
        raise InputError("there are no rows under the header", place=f"line {table.header_line}")
    numbers = [number for block_numbers, _ in blocks for number in block_numbers]
    values = dict(zip(columns, np.concatenate([rows for _, rows in blocks]).T, strict=True))
    time = _samples(values[0], values[1]) / rate
    plates = [_readings(table, device, values) for device in devices]
    channels = []
    for plate, wrenches in zip(plates, on_body(plates, rate), strict=True):
        rows = np.column_stack([time, wrenches])
        (series,) = channel.collect([(numbers, rows)], [lambda rows: rows[:, 1:]])
        channels.append(ForceChannel(file, plate.name, None, *series, in_lab=True))
    return channels


def _is_header(names: list[str]) -> bool:
    return [name.replace("_", "") for name in names[:2]] == ["frame", "subframe"]


def _rate(number: int, line: str) -> float:
    cell = line.strip(_PADDING)
    place = f"line {number}"
    try:
        rate = parse_number(cell, decimal_mark([cell]))
    except InputError as error:
        raise error.within(place=place) from None
    except ValueError:
        rate = 0.0
    if not rate >= _SLOWEST_RATE:
        raise InputError("there is no rate under Devices", place=place, remedy=_AS_WRITTEN)
    return rate


def _samples(frames: Array, sub_frames: Array) -> Array:
    """Each row's count of samples from the first."""
    samples = frames * (np.nan_to_num(sub_frames).max() + 1) + sub_frames
    return samples - samples[0]


def _devices(table: TextTable, labels: list[str]) -> list[_Device]:
    """Those that have a force, but for Nexus' sum of the others. A label heads its columns."""
    devices: list[_Device] = []
    label = last_label = ""
    for column, name in enumerate(table.names):
        if column < len(labels) and labels[column].strip():
            label = _OUTPUT.sub("", labels[column].strip())
        if not re.fullmatch("[fmc][xyz]", name):
            continue
        if not devices or label != last_label or name in devices[-1].columns:
            devices.append(_Device(label, {}))
        devices[-1].columns[name] = column
        last_label = label
    plates = [device for device in devices if any(name[0] == "f" for name in device.columns)]
    single = [plate for plate in plates if "combined" not in plate.name.lower()] or plates
    return [
        _Device(f"plate {number} ({name})" if name else f"plate {number}", columns)
        for number, (name, columns) in enumerate(single, start=1)
    ]


def _readings(table: TextTable, device: _Device, values: dict[int, Array]) -> Readings:
    def vectors(quantity: str) -> Array:
        parts = []
        for name in (quantity + axis for axis in "xyz"):
            place = f"line {table.header_line}"
            if name not in device.columns:
                raise InputError(f"missing column {name.title()} of {device.name}", place=place)
            column = device.columns[name]
            if not table.units[column]:
                cause = f"{name.title()} of {device.name} has no unit"
                raise InputError(cause, place=place, remedy=_AS_WRITTEN)
            parts.append(values[column] * units.factor(table.units[column], _UNITS[quantity], name))
        return np.column_stack(parts)

    quantities = {name[0] for name in device.columns}
    if "c" not in quantities:
        raise InputError(
            f"{device.name} cannot be placed in the lab: it has no CoP",
            place=f"line {table.header_line}",
            remedy="Export the plates' Force, Moment and CoP, or a C3D.",
        )
    force = vectors("f")
    moment = vectors("m") if "m" in quantities else np.zeros_like(force)
    return Readings(device.name, force, moment, vectors("c"))


FORMAT = FileFormat(name="Vicon Nexus export", suffixes=(".csv",), recognises=recognises, read=read)
