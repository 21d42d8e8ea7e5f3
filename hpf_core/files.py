"""Open users' files however they were saved, within limits, with errors that name the cause."""

import codecs
import contextlib
import gzip
import io
import os
import zlib
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from hpf_core.errors import InputError

# An eight-hour MVNX at 240 Hz with everything ticked has about 70 GB.
LARGEST_FILE = 256 << 30
LARGEST_SETTINGS = 16 << 20  # a URDF, a YAML file or a manifest
LONGEST_LINE = 1 << 20
_MOST_BLANK_LINES = 100_000
HIGHEST_COMPRESSION = 400  # recordings reach about 5, and a motionless one 200

STRAY_BYTES = "hpf-cp1252"  # a decoding error handler
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_cp1252(error: Any) -> tuple[str, int]:
    if not error.encoding.startswith("utf-8"):
        return "\N{REPLACEMENT CHARACTER}", error.end
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(STRAY_BYTES, _as_cp1252)


def open_binary(path: str | PathLike[str]) -> BinaryIO:
    """`path` opened for reading."""
    try:
        if Path(path).stat().st_size > LARGEST_FILE:
            raise too_large(LARGEST_FILE).within(path)
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=path) from None


@contextlib.contextmanager
def open_text(path: str | PathLike[str]) -> Iterator[TextIO]:
    """Plain or gzipped, in UTF-8, UTF-16, UTF-32 or cp1252, with any line ends.

    An `InputError` raised while it is open gets the file's name.
    """
    try:
        with open_binary(path) as file:
            content: Any = file
            if content.peek(2)[:2] == b"\x1f\x8b":
                content = io.BufferedReader(_Unzipped(file), 1 << 16)
            yield io.TextIOWrapper(content, _encoding(content.peek(4)[:4]), STRAY_BYTES)
    except InputError as error:
        raise error.within(path) from None


def read_text(path: str | PathLike[str]) -> str:
    """The whole of a small file."""
    with open_text(path) as file:
        text = file.read(LARGEST_SETTINGS + 1)
        if len(text) > LARGEST_SETTINGS:
            raise too_large(LARGEST_SETTINGS)
        return text


def numbered_lines(file: TextIO) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without their ends."""
    last = 0
    for number, line in enumerate(iter(lambda: file.readline(LONGEST_LINE), ""), start=1):
        if len(line) == LONGEST_LINE:
            raise too_large(LONGEST_LINE, "the line").within(place=f"line {number}")
        if not line.isspace():
            last = number
            yield number, line.rstrip("\n")
        elif number - last > _MOST_BLANK_LINES:
            cause = f"there are more than the limit of {_MOST_BLANK_LINES} blank lines in a row"
            raise InputError(cause, place=f"line {last + 1}")


def too_large(limit: int, what: str = "it") -> InputError:
    size = f"{limit >> 30} GB" if limit >> 30 else f"{limit >> 20} MB"
    return InputError(
        f"{what} is over the limit of {size}", remedy="Check that it is the right file."
    )


def check_compression(packed: int, unpacked: int) -> None:
    if unpacked > LARGEST_FILE:
        raise too_large(LARGEST_FILE, "unpacked, it")
    if unpacked > HIGHEST_COMPRESSION * packed + LARGEST_SETTINGS:
        raise InputError(f"it unpacks to over the limit of {HIGHEST_COMPRESSION} times its size")


def replace_text(path: Path, text: str) -> None:
    """Write a text file such that it is never seen, or left, half written."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def _encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    nulls: Any = tuple(byte == 0 for byte in start)
    unmarked = {(False, True) * 2: "utf-16-le", (True, False) * 2: "utf-16-be"}
    return unmarked.get(nulls, "utf-8-sig")


class _Unzipped(io.RawIOBase):
    def __init__(self, packed: BinaryIO) -> None:
        self._packed, self._gzip = packed, gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._gzip.readinto(buffer)
        except (EOFError, OSError, zlib.error) as error:
            raise InputError(f"not a complete gzip file: {error}") from None
        check_compression(self._packed.tell(), self._gzip.tell())
        return count
