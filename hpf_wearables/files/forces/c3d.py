"""Read the force plates of a C3D file, through ezc3d."""

import os
import struct
from os import PathLike
from pathlib import Path
from typing import BinaryIO

import numpy as np

from hpf_core.errors import InputError, require_extra
from hpf_wearables.files.forces import channel
from hpf_wearables.files.forces.channel import ForceChannel

_BLOCK, _KEY, _INTEL = 512, 0x50, 84


def recognises(header: bytes, file: BinaryIO) -> bool:
    if len(header) < _BLOCK or header[1] != _KEY or not 1 < header[0] < 9:
        return False
    file.seek((header[0] - 1) * _BLOCK + 3)
    return file.read(1) in (b"T", b"U", b"V")  # the processor: Intel, DEC or MIPS


def read(path: str | PathLike[str]) -> list[ForceChannel]:
    """Time counts from the file's first frame."""
    require_extra("ezc3d", "formats")
    import ezc3d

    _check_length(Path(path))
    try:
        content = ezc3d.c3d(os.fspath(path), extract_forceplat_data=True)
    except (OSError, RuntimeError, ValueError, IndexError) as error:
        raise InputError(f"not a readable C3D file with force plates: {error}") from None
    rate, channels = content["header"]["analogs"]["frame_rate"], []
    for number, plate in enumerate(content["data"]["platform"], start=1):
        name = f"plate {number}"
        force, moment, centre = (
            values * channel.unit_factor(plate[f"unit_{kind}"].lower().strip(), known, name)
            for values, kind, known in (
                (plate["force"].T, "force", channel.FORCE_UNITS),
                (plate["moment"].T, "moment", channel.MOMENT_UNITS),  # about the plate's centre
                (plate["corners"].mean(axis=1), "position", channel.LENGTH_UNITS),
            )
        )
        wrenches = np.hstack([force, moment + np.cross(centre, force)])
        whole = np.isfinite(wrenches).all(axis=1)
        if whole.sum() > 1 and rate > 0:
            time = np.flatnonzero(whole) / rate
            channels.append(ForceChannel(str(path), name, None, time, wrenches[whole], in_lab=True))
    if not channels:
        raise InputError("the C3D file has no force-plate data", place="FORCE_PLATFORM")
    return channels


def _check_length(path: Path) -> None:
    """ezc3d would read on past the end of a file that was cut short."""
    with path.open("rb") as file:
        header = file.read(_BLOCK)
        file.seek((header[0] - 1) * _BLOCK + 3)
        if file.read(1)[0] != _INTEL:
            return
    points, analogs, first, last, _, scale, start = struct.unpack_from("<5HfH", header, 2)
    frame = (4 * points + analogs) * (4 if scale < 0 else 2)
    if path.stat().st_size < (start - 1) * _BLOCK + frame * (last - first + 1):
        remedy = "Copy or export it again."
        raise InputError("the C3D file is cut short", place="end of the file", remedy=remedy)
