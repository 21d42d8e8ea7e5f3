"""ROS messages as bytes (CDR), through rosbags, so that bags need no ROS installation."""

import functools
import struct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_typestore
from rosbags.typesys.store import Typestore

from hpf_core.errors import InputError

Fields = Mapping[str, Any]  # a message's fields by name; see `serialize`
NANOSECONDS = 1_000_000_000

BODY = 4  # bytes of encapsulation before the fields, which are aligned from here
STAMP_SIZE = 8  # bytes: seconds, then nanoseconds

_BYTE_TYPES = ("byte", "char")  # which NumPy would not read as unsigned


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


def peek_stamp(data: bytes) -> int:
    """The stamp of any message that starts with a header, without decoding the rest."""
    if len(data) < BODY + STAMP_SIZE:
        raise InputError("the message is cut short")
    layout = "<iI" if _is_little_endian(data) else ">iI"
    seconds, nanoseconds = struct.unpack_from(layout, data, BODY)
    return seconds * NANOSECONDS + nanoseconds


def xyz(vector: Any) -> tuple[float, float, float]:
    return vector.x, vector.y, vector.z


def xyzw(quaternion: Any) -> tuple[float, float, float, float]:
    return quaternion.x, quaternion.y, quaternion.z, quaternion.w


def linear_and_angular(twist: Any) -> tuple[float, ...]:
    return *xyz(twist.linear), *xyz(twist.angular)


def serialize(kind: str, fields: Fields | Sequence[Any]) -> bytes:
    """A message of type `kind`. Fields left out are zero, and a sequence fills them in order."""
    return bytes(typestore().serialize_cdr(_message(kind, fields), kind))


def deserialize(kind: str, data: bytes) -> Any:
    """An object with the message's fields as attributes."""
    store = typestore()
    definition = store.get_msgdef(kind)
    try:
        # Not `store.deserialize_cdr`, which refuses the spare bytes that Fast DDS may leave behind.
        little = _is_little_endian(data)
        read = definition.deserialize_cdr_le if little else definition.deserialize_cdr_be
        message, _ = read(data[BODY:], 0, definition.cls, store)
        return message
    except Exception as error:  # generated code raises whatever the bytes lead to
        raise InputError(f"the bytes are no {kind}: {error}") from None


def _message(kind: str, fields: Any) -> Any:
    _, field_definitions = typestore().fielddefs[kind]
    definitions = dict(field_definitions)
    given = fields if isinstance(fields, Mapping) else dict(zip(definitions, fields, strict=True))
    values = {name: _field(definitions[name], given.get(name)) for name in {*definitions, *given}}
    return typestore().types[kind](**values)


def _field(definition: Any, value: Any) -> Any:
    node, details = definition
    if node == Nodetype.NAME:
        return _message(details, {} if value is None else value)
    if node == Nodetype.BASE:
        if value is not None:
            return value
        base_type, _ = details
        return "" if base_type == "string" else 0
    (item_node, item), length = details
    if value is None:
        value = np.zeros(length if node == Nodetype.ARRAY else 0)
    if item_node == Nodetype.BASE:
        base_type, _ = item
        if base_type != "string":
            return np.ascontiguousarray(value, "uint8" if base_type in _BYTE_TYPES else base_type)
    return [_field((item_node, item), entry) for entry in value]


def _is_little_endian(data: bytes) -> bool:
    return bool(data[1])
