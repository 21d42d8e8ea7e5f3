"""Read the force plates of a C3D file, through ezc3d."""

import os
import struct
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError, require_extra
from hpf_core.files import open_binary
from hpf_wearables.files.file_format import FileFormat, FilePath
from hpf_wearables.files.forces import units
from hpf_wearables.files.forces.channel import ForceChannel

_BLOCK = 512  # [bytes]; a file counts its blocks from 1
_KEY = 0x50  # the header's second byte
_LAST_PARAMETER_BLOCK = 8  # at which the parameters are believed to start
_PROCESSOR_OFFSET = 3  # in the parameters
_INTEL, _DEC, _MIPS = b"T", b"U", b"V"
_WORDS_A_POINT = 4  # x, y, z and a residual


def recognises(path: FilePath) -> bool:
    with open_binary(path) as file:
        header = file.read(_BLOCK)
        if len(header) < _BLOCK:
            return False
        parameter_block, key = header[:2]
        if key != _KEY or not 1 < parameter_block <= _LAST_PARAMETER_BLOCK:
            return False
        return _processor(file, header) in (_INTEL, _DEC, _MIPS)


def read(path: FilePath) -> list[ForceChannel]:
    """Time counts from the file's first frame."""
    require_extra("ezc3d", "formats")
    import ezc3d

    _check_length(Path(path))
    try:
        content = ezc3d.c3d(os.fspath(path), extract_forceplat_data=True)
    except (OSError, RuntimeError, ValueError, IndexError) as error:
        raise InputError(f"not a readable C3D file with force plates: {error}") from None
    rate = content["header"]["analogs"]["frame_rate"]
    channels = []
    for number, plate in enumerate(content["data"]["platform"], start=1):
        name = f"plate {number}"
        wrenches = _about_origin(plate, name)
        whole = np.isfinite(wrenches).all(axis=1)
        if whole.sum() > 1 and rate > 0:
            time = np.flatnonzero(whole) / rate
            channels.append(ForceChannel(str(path), name, None, time, wrenches[whole], in_lab=True))
    if not channels:
        raise InputError("the C3D file has no force-plate data", place="FORCE_PLATFORM")
    return channels


def _about_origin(plate: Any, name: str) -> Array:
    """(rows, 6) in SI units: m = moment about the plate's centre + centre x force."""

    def to_si(quantity: str, known: dict[str, float]) -> float:
        return units.factor(plate[f"unit_{quantity}"].lower().strip(), known, name)

    force = plate["force"].T * to_si("force", units.FORCE)
    moment = plate["moment"].T * to_si("moment", units.MOMENT)
    centre = plate["corners"].mean(axis=1) * to_si("position", units.LENGTH)
    return np.hstack([force, moment + np.cross(centre, force)])


def _processor(file: BinaryIO, header: bytes) -> bytes:
    """The kind of computer that wrote the file, which decides how its numbers are stored."""
    parameter_block = header[0]
    file.seek((parameter_block - 1) * _BLOCK + _PROCESSOR_OFFSET)
    return file.read(1)


def _check_length(path: Path) -> None:
    """ezc3d would read on past the end of a file that was cut short."""
    with path.open("rb") as file:
        header = file.read(_BLOCK)
        if _processor(file, header) != _INTEL:
            return
    points, analogs, first, last, scale, data_block = struct.unpack_from("<2x4H2xfH", header)
    word_bytes = 4 if scale < 0 else 2  # floats or integers
    frame_bytes = (_WORDS_A_POINT * points + analogs) * word_bytes
    if path.stat().st_size < (data_block - 1) * _BLOCK + frame_bytes * (last - first + 1):
        remedy = "Copy or export it again."
        raise InputError("the C3D file is cut short", place="end of the file", remedy=remedy)


FORMAT = FileFormat(name="C3D", suffixes=(".c3d",), recognises=recognises, read=read)
