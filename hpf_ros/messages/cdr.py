"""ROS messages as bytes (CDR), through rosbags, so that bags need no ROS installation.

Building a message of 23 poses as Python objects takes longer than estimating its torques. A
`Template` builds it once, and from then on copies arrays into its bytes.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_typestore
from rosbags.typesys.store import Typestore

from hpf_core.arrays import Array
from hpf_core.errors import InputError

Fields = Mapping[str, Any]  # a message's fields by name; see `serialize`
NANOSECONDS = 1_000_000_000

_BODY = 4  # bytes of encapsulation before the fields, which are aligned from here
_MARKS = (12_000_000, 14_000_000)  # whole numbers that a float32 holds exactly


@functools.cache
def typestore() -> Typestore:
    return get_typestore(Stores.ROS2_JAZZY)


def prepare(kind: str) -> None:
    """Generate the code for a type now. At its first message that would stall several samples."""
    typestore().get_msgdef(kind)


def header(stamp: int, frame: str = "") -> Fields:
    """A std_msgs/Header. Stamps are whole nanoseconds."""
    return {"stamp": divmod(stamp, NANOSECONDS), "frame_id": frame}


def stamp_of(message: Any) -> int:
    return message.header.stamp.sec * NANOSECONDS + message.header.stamp.nanosec


def serialize(kind: str, fields: Fields | Sequence[Any]) -> bytes:
    """A message of type `kind`. Fields left out are zero, and a sequence fills them in order."""
    return bytes(typestore().serialize_cdr(_message(kind, fields), kind))


def deserialize(kind: str, data: bytes) -> Any:
    """An object with the message's fields as attributes."""
    store = typestore()
    definition = store.get_msgdef(kind)
    try:
        # Not `store.deserialize_cdr`, which refuses the spare bytes that Fast DDS may leave behind.
        read = definition.deserialize_cdr_le if data[1] else definition.deserialize_cdr_be
        return read(data[_BODY:], 0, definition.cls, store)[0]
    except Exception as error:  # generated code raises whatever the bytes lead to
        raise InputError(f"the bytes are no {kind}: {error}") from None


def _message(kind: str, fields: Any) -> Any:
    definitions = dict(typestore().fielddefs[kind][1])
    given = fields if isinstance(fields, Mapping) else dict(zip(definitions, fields, strict=True))
    values = {name: _field(definitions[name], given.get(name)) for name in {*definitions, *given}}
    return typestore().types[kind](**values)


def _field(definition: Any, value: Any) -> Any:
    node, details = definition
    if node == Nodetype.NAME:
        return _message(details, {} if value is None else value)
    if node == Nodetype.BASE:
        return value if value is not None else "" if details[0] == "string" else 0
    (item_node, item), length = details
    if value is None:
        value = np.zeros(length if node == Nodetype.ARRAY else 0)
    if item_node == Nodetype.BASE and item[0] != "string":
        return np.ascontiguousarray(value, {"byte": "uint8", "char": "uint8"}.get(item[0], item[0]))
    return [_field((item_node, item), entry) for entry in value]


class Template:
    """Messages that differ only in their stamps and in `count` floating-point numbers.

    `fields(stamp, numbers)` gives such a message, with the numbers placed unchanged.
    """

    def __init__(self, kind: str, count: int, fields: Callable[[int, Array], Fields]) -> None:
        # Two messages of known marks show where everything goes.
        messages = [
            serialize(kind, fields(-mark * NANOSECONDS, mark + np.arange(count, dtype=float)))
            for mark in _MARKS
        ]
        self._bytes, self._count = messages[0], count
        self._varies = np.zeros(len(self._bytes), bool)
        self._slots = []
        for dtype in map(np.dtype, ("<f8", "<f4")):
            with np.errstate(all="ignore"):
                first, second = (
                    _view(data, dtype) - mark for data, mark in zip(messages, _MARKS, strict=True)
                )
            places = np.flatnonzero((first == second) & (first >= 0) & (first < count))
            if len(places):
                self._slots.append((dtype, places, first[places].astype(np.int64)))
                self._mark_varying(places * dtype.itemsize, dtype.itemsize)
        first, second = (_view(data, np.dtype("<i4")) for data in messages)
        self._stamps = np.flatnonzero((first == -_MARKS[0]) & (second == -_MARKS[1]))
        self._mark_varying(4 * self._stamps, 8)
        # Other serialisers leave padding as it was, so only bytes that are not zero must match.
        content = np.frombuffer(self._bytes, np.uint8)
        self._fixed = np.flatnonzero(~self._varies & (content != 0))
        self._fixed_bytes = content[self._fixed].tobytes()

    def encode(self, stamp: int, numbers: Array) -> bytes:
        data = bytearray(self._bytes)
        for dtype, places, sources in self._slots:
            _view(data, dtype)[places] = numbers[sources]
        words = _view(data, np.dtype("<i4"))
        words[self._stamps], words[self._stamps + 1] = divmod(stamp, NANOSECONDS)
        return bytes(data)

    def decode(self, data: bytes) -> tuple[int, Array] | None:
        """The stamp and the numbers, or None if `data` is laid out in another way."""
        if not 0 <= len(data) - len(self._bytes) < 4:  # DDS pads to whole words
            return None
        if np.frombuffer(data, np.uint8)[self._fixed].tobytes() != self._fixed_bytes:
            return None
        numbers = np.empty(self._count)
        for dtype, places, sources in self._slots:
            numbers[sources] = _view(data, dtype)[places]
        seconds, nanoseconds = _view(data, np.dtype("<i4"))[self._stamps[0] :][:2].tolist()
        return seconds * NANOSECONDS + nanoseconds, numbers

    def _mark_varying(self, offsets: Any, size: int) -> None:
        self._varies[_BODY + np.add.outer(offsets, np.arange(size))] = True


def _view(data: bytes | bytearray, dtype: np.dtype[Any]) -> Any:
    return np.frombuffer(data, dtype, (len(data) - _BODY) // dtype.itemsize, _BODY)
