"""Read the force plates of a C3D file."""

import array
import itertools
import math

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_binary
from hpf_wearables.files.file_format import FileFormat, FilePath
from hpf_wearables.files.forces.baseline import baseline
from hpf_wearables.files.forces.c3d_file import C3dFile, processor_of
from hpf_wearables.files.forces.c3d_plate import Plate
from hpf_wearables.files.forces.channel import BEARING, LARGEST_VALUE, ForceChannel
from hpf_wearables.files.spool import Spool

_BLOCK_ROWS = 1 << 19  # the first block tells a plate's sign, unit and baseline
_MOST_PLATES = 64


def recognises(path: FilePath) -> bool:
    with open_binary(path) as file:
        return processor_of(file) is not None


def read(path: FilePath) -> list[ForceChannel]:
    """Time counts from the file's first frame."""
    with open_binary(path) as file, np.errstate(invalid="ignore"):  # NaN marks a gap
        content = C3dFile(file)
        channels = [
            ForceChannel(str(path), plate.name, None, *_series(content, plate), in_lab=True)
            for plate in _plates(content)
        ]
    channels = [channel for channel in channels if len(channel.time) > 1]
    if not channels:
        cause = "the C3D file has no force-plate data"
        if not content.parameters.is_whole:
            cause += ", or its parameters are damaged"
        raise InputError(cause, place="FORCE_PLATFORM")
    return channels


def _plates(content: C3dFile) -> list[Plate]:
    count = int(content.parameters.number("FORCE_PLATFORM:USED"))
    if count > _MOST_PLATES:
        cause = f"there are more than the limit of {_MOST_PLATES} plates"
        raise InputError(cause, place="FORCE_PLATFORM:USED")
    plates = [Plate(content.parameters, index, content.channel_count) for index in range(count)]
    used = [channel for plate in plates for channel in plate.channels]
    if len(set(used)) < len(used):
        raise InputError("a channel is used twice", place="FORCE_PLATFORM:CHANNEL")
    return [plate for plate in plates if not _is_spare(content, plate)]


def _is_spare(content: C3dFile, plate: Plate) -> bool:
    """Whether it was never given a place, and bears nothing either."""
    if plate.is_placed():
        return False
    blocks = content.analogs(plate.channels, _BLOCK_ROWS)
    return not any((np.abs(plate.normal_force(block)) > BEARING).any() for block in blocks)


def _series(content: C3dFile, plate: Plate) -> tuple[Array, Spool]:
    """Time, and the wrench on the body in the lab's frame."""
    rate = content.rate
    blocks = content.analogs(plate.channels, _BLOCK_ROWS)
    opening = next(blocks, np.zeros((0, len(plate.channels))))
    moment_unit = plate.moment_unit(opening)
    wrenches = plate.wrenches(opening, moment_unit)
    sign = -1.0 if _is_force_on_plate(wrenches, plate) else 1.0
    empty = baseline(sign * wrenches, _up(plate), rate, _zero_rows(content))
    time = array.array("d")
    spool = Spool((6,))
    first_row = 0
    for analogs in itertools.chain([opening], blocks):
        wrenches = plate.in_lab(sign * plate.wrenches(analogs, moment_unit) - empty)
        whole = np.isfinite(wrenches).all(axis=1)
        if np.abs(wrenches[whole]).max(initial=0) > LARGEST_VALUE:
            raise InputError("a value is absurdly large", place=plate.name)
        time.frombytes(((first_row + np.flatnonzero(whole)) / rate).tobytes())
        spool.append(wrenches[whole])
        first_row += len(analogs)
    return np.frombuffer(time), spool


def _up(plate: Plate) -> Array:
    """In the plate's frame: its normal, to the side of the lab's nearest positive axis."""
    z = plate.placement.lab_R_plate[:, 2]
    return np.array([0.0, 0.0, math.copysign(1, z[np.argmax(np.abs(z))])])


def _is_force_on_plate(wrenches: Array, plate: Plate) -> bool:
    """Some writers store that instead of the reaction: the load points in, and down the lab."""
    loads = wrenches[np.abs(wrenches[:, 2]) > BEARING, 2]
    return bool(len(loads) and np.median(loads) > 0 and _up(plate)[2] < 0)


def _zero_rows(content: C3dFile) -> slice:
    """The samples in which the file says that its plates are empty. Its frames count from 1."""
    frames = content.parameters.numbers("FORCE_PLATFORM:ZERO")
    if len(frames) < 2 or not np.isfinite(frames).all():
        return slice(0)
    first, last = max(int(frames[0]), 1), max(int(frames[1]), 0)
    return slice((first - 1) * content.samples_a_frame, last * content.samples_a_frame)


FORMAT = FileFormat(name="C3D", suffixes=(".c3d",), recognises=recognises, read=read)
