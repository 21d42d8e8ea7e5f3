"""The numbers of a C3D file, as three kinds of computer store them, and its parameters."""

import math
import struct
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError

INTEL, DEC, MIPS = PROCESSORS = (84, 85, 86)
TEXT, BYTE, INTEGER, FLOAT = _KINDS = (-1, 1, 2, 4)  # but for the sign, each one's size [bytes]

_FIRST_RECORD = 4  # [bytes] into the section
_DEC_EXCESS = 4.0  # DEC's exponent is two more than IEEE's
_MOST_DIMENSIONS = 7
_MOST_PARTS = 16  # of one parameter


def decode(data: bytes | memoryview, kind: int, processor: int, *, unsigned: bool = False) -> Array:
    """Numbers of one kind. Bytes are always unsigned."""
    order = ">" if processor == MIPS else "<"
    if kind != FLOAT:
        sign = "u" if unsigned or kind == BYTE else "i"
        return np.frombuffer(data, f"{order}{sign}{kind}").astype(float)
    with np.errstate(invalid="ignore"):  # any bits may stand for NaN
        if processor == DEC:
            halves_swapped = np.frombuffer(data, "<u2").reshape(-1, 2)[:, ::-1].tobytes()
            return np.frombuffer(halves_swapped, "<f4").astype(float) / _DEC_EXCESS
        return np.frombuffer(data, f"{order}f4").astype(float)


class _Value(NamedTuple):
    kind: int
    shape: tuple[int, ...]  # the first index runs fastest
    data: memoryview  # not a copy: a damaged file's values may overlap


class Parameters:
    """By names such as `ANALOG:RATE`. Many files end their section badly: what precedes counts."""

    def __init__(self, section: bytes, processor: int) -> None:
        self._processor = processor
        self._groups: dict[int, str] = {}
        self._members: dict[tuple[int, str], _Value] = {}
        self.is_whole = self._read_records(section)
        self._values = {
            f"{self._groups.get(group)}:{name}": value
            for (group, name), value in self._members.items()
        }

    def numbers(self, name: str, *, unsigned: bool = False) -> Array:
        """In the file's order, and none if the parameter is absent."""
        parts = [
            decode(value.data, value.kind, self._processor, unsigned=unsigned)
            for value in self._parts(name)
            if value.kind != TEXT
        ]
        return np.concatenate([np.zeros(0), *parts])

    def number(self, name: str) -> float:
        """A count or a rate, or else 0."""
        values = self.numbers(name, unsigned=True)
        return float(values[0]) if len(values) and 0 < values[0] < math.inf else 0.0

    def entry(self, name: str, index: int, size: int) -> Array:
        """The `size` numbers of one plate, from a parameter that has some for each."""
        shape = self.shape(name)
        stride = max(shape[0], size) if len(shape) == 2 else size
        values = self.numbers(name)[index * stride :][:size]
        if len(values) < size or not np.isfinite(values).all():
            raise InputError(f"plate {index + 1} is not described", place=name)
        return values

    def shape(self, name: str) -> tuple[int, ...]:
        return self._values[name].shape if name in self._values else ()

    def word(self, name: str, index: int = 0) -> str:
        """One of a parameter's texts, as its letters in lower case. Empty if there is none."""
        texts = []
        for value in self._parts(name):
            if value.kind == TEXT and value.data:
                width = value.shape[0] if value.shape else 1
                texts += [value.data[at : at + width] for at in range(0, len(value.data), width)]
        text = str(texts[index], "latin-1") if index < len(texts) else ""
        return "".join(filter(str.isalpha, text)).lower()

    def _parts(self, name: str) -> list[_Value]:
        """Past 255 entries, SCALE goes on in SCALE2."""
        parts: list[_Value] = []
        following = name
        while following in self._values and len(parts) < _MOST_PARTS:
            parts.append(self._values[following])
            following = f"{name}{len(parts) + 1}"
        return parts

    def _read_records(self, section: bytes) -> bool:
        """Whether all were sound. Each step goes forward, so this ends."""
        link_format = ">H" if self._processor == MIPS else "<H"
        start = _FIRST_RECORD
        try:
            while start < len(section) and section[start]:
                signed_length, group = struct.unpack_from("bb", section, start)
                link = start + 2 + abs(signed_length)  # negative if it is locked
                name = section[start + 2 : link].decode("latin-1").strip().upper()
                (step,) = struct.unpack_from(link_format, section, link)
                if group < 0:
                    self._groups[-group] = name
                else:
                    self._members[group, name] = _value_at(section, link + 2)
                if step == 0:
                    break
                start = link + step
        except (struct.error, ValueError):
            return False
        return start <= len(section)


def _value_at(section: bytes, start: int) -> _Value:
    kind, dimensions = struct.unpack_from("bB", section, start)
    first = start + 2 + dimensions
    shape = tuple(section[start + 2 : first])
    size = abs(kind) * math.prod(shape)
    if kind not in _KINDS or dimensions > _MOST_DIMENSIONS or first + size > len(section):
        raise ValueError("not a parameter")
    return _Value(kind, shape, memoryview(section)[first : first + size])
