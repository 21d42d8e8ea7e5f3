"""The bytes of MVN's datagrams. Everything is big-endian, and quaternions are wxyz."""

import enum
import re
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError

DEFAULT_PORT = 9763
MAGIC = b"MXTP"
LAST_FRAGMENT = 0x80
HEADER = struct.Struct(">4s2sIBBIBBBB2xH")


class Kind(enum.IntEnum):
    POSE = 2
    METADATA = 12
    SCALE = 13
    JOINT_ANGLES = 20
    LINEAR = 21
    ANGULAR = 22
    TRACKERS = 23
    CENTRE_OF_MASS = 24
    TIME_CODE = 25


def _record(*fields: tuple[str, int], ids: tuple[str, ...] = ("id",)) -> np.dtype[Any]:
    return np.dtype([*((name, ">i4") for name in ids), *((name, ">f4", n) for name, n in fields)])


_TRACKER = ("orientations", 4), ("free_accelerations", 3)
# For each kind the layouts that exist, newest first. Segments' fields are `MotionSample`'s.
RECORDS: dict[int, tuple[np.dtype[Any], ...]] = {
    Kind.POSE: (_record(("positions", 3), ("orientations", 4)),),
    Kind.LINEAR: (
        _record(("positions", 3), ("linear_velocities", 3), ("linear_accelerations", 3)),
    ),
    Kind.ANGULAR: (
        _record(("orientations", 4), ("angular_velocities", 3), ("angular_accelerations", 3)),
    ),
    Kind.JOINT_ANGLES: (_record(("degrees", 3), ids=("parent", "child")),),
    Kind.TRACKERS: (
        _record(*_TRACKER, ("magnetic_fields", 3)),
        _record(*_TRACKER, ("accelerations", 3), ("angular_velocities", 3), ("magnetic_fields", 3)),
    ),
}


class Datagram(NamedTuple):
    kind: int
    counter: int
    fragment: int  # its index, plus LAST_FRAGMENT on the last
    items: int
    milliseconds: int
    character: int
    payload: bytes

    @classmethod
    def parse(cls, data: bytes) -> "Datagram":
        if len(data) < HEADER.size or not is_header(data):
            raise InputError("a datagram is not MVN's")
        _, kind, *fields, segments, _, _, size = HEADER.unpack_from(data)
        payload = data[HEADER.size :]
        if segments and len(payload) < size:  # before MVN 2019, the header's tail is all zero
            raise InputError("a datagram is cut short")
        counter, fragment, items, milliseconds, character = fields
        payload = payload[:size] if segments else payload
        return cls(int(kind), counter, fragment, items, milliseconds, character, payload)

    def pack(self) -> bytes:
        header = (MAGIC, b"%02d" % self.kind, *self[1:6], 23, 0, 0, len(self.payload))
        return HEADER.pack(*header) + self.payload

    def records(self) -> Records:
        """The payload of one of the kinds in RECORDS."""
        for layout in RECORDS[self.kind]:
            if len(self.payload) == self.items * layout.itemsize:
                return np.frombuffer(self.payload, layout)
        raise InputError(f"a datagram of type {self.kind:02d} is cut short")


def is_header(data: bytes | bytearray) -> bool:
    return data[:4] == MAGIC and data[4:6].isdigit()


def cut_datagrams(stream: bytearray) -> Iterator[bytes]:
    """Remove and yield the whole datagrams at the start of a TCP stream."""
    while len(stream) >= HEADER.size:
        if not is_header(stream):
            start = stream.find(MAGIC, 1)
            del stream[: start if start > 0 else 1 - len(MAGIC)]
            continue
        _, kind, _, _, items, _, _, segments, _, _, size = HEADER.unpack_from(stream)
        layouts = RECORDS.get(int(kind), ())
        end = HEADER.size + (size if segments else items * layouts[0].itemsize if layouts else 0)
        if not segments and len(layouts) != 1:  # an old header has no size: the next one tells
            end = stream.find(MAGIC, end)
            if end < 0 and len(stream) > 0xFFFF:
                end = len(stream)
        if not 0 < end <= len(stream):
            return
        yield bytes(stream[:end])
        del stream[:end]


def read_metadata(payload: bytes) -> dict[str, str]:
    """Type 12: `name`, `color` and whatever else MVN says of a character."""
    text = payload[4:] if payload[:1] == b"\0" else payload  # a length comes first, or does not
    lines = (line.partition(":") for line in text.decode(errors="replace").splitlines())
    return {key: value for key, colon, value in lines if colon}


def read_scale(payload: bytes) -> tuple[dict[str, Array], dict[str, Array]]:
    """Type 13: segments' origins in the T-pose, and points in their segments' frames [m]."""
    offset = 0

    def take(layout: str) -> Any:
        nonlocal offset
        values = struct.unpack_from(layout, payload, offset)
        offset += struct.calcsize(layout)
        return values

    def text(skipped: int) -> str:
        return take(f">{take(f'>{skipped}xI')[0]}s")[0].decode(errors="replace")

    try:
        origins = {text(0): np.array(take(">3f")) for _ in range(*take(">I"))}
        points = {text(4): np.array(take(">4x3f")) for _ in range(*take(">I"))}
    except struct.error:
        raise InputError("a datagram of type 13 is cut short") from None
    return origins, points


def read_centre_of_mass(payload: bytes) -> Array:
    """Type 24: the position [m]. Newer versions of MVN add velocity and acceleration."""
    if len(payload) not in (12, 36):
        raise InputError("a datagram of type 24 is cut short")
    return np.array(struct.unpack_from(">3f", payload))


def read_time_code(payload: bytes) -> str:
    """Type 25: HH:MM:SS.mmm."""
    if not (code := re.search(rb"\d\d:\d\d:\d\d\.\d\d\d", payload)):
        raise InputError("a datagram of type 25 has no time code")
    return code[0].decode()
