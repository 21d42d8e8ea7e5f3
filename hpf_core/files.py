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

MEGABYTE = 2**20
GIGABYTE = 2**30

# An eight-hour MVNX at 240 Hz with everything ticked has about 70 GB.
LARGEST_FILE = 256 * GIGABYTE
LARGEST_SETTINGS = 16 * MEGABYTE  # a URDF, a YAML file or a manifest
LONGEST_LINE = MEGABYTE
_MOST_BLANK_LINES = 100_000
HIGHEST_COMPRESSION = 400  # recordings reach about 5, and a motionless one 200

_GZIP_MARK = b"\x1f\x8b"
_UNZIP_BUFFER = 2**16  # [bytes]

STRAY_BYTES = "hpf-cp1252"  # a decoding error handler
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LONGEST_MARK = len(codecs.BOM_UTF32)
# Without a mark, UTF-16 shows in which bytes of two ASCII characters are null.
_ENCODINGS_BY_NULLS: dict[tuple[bool, ...], str] = {
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}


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
            if content.peek().startswith(_GZIP_MARK):
                content = io.BufferedReader(_Unzipped(file), _UNZIP_BUFFER)
            start = content.peek()[:_LONGEST_MARK]
            yield io.TextIOWrapper(content, _encoding(start), STRAY_BYTES)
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
    last_filled = 0
    lines = iter(lambda: file.readline(LONGEST_LINE), "")
    for number, line in enumerate(lines, start=1):
        if len(line) == LONGEST_LINE:
            raise too_large(LONGEST_LINE, "the line").within(place=f"line {number}")
        if not line.isspace():
            last_filled = number
            yield number, line.rstrip("\n")
        elif number - last_filled > _MOST_BLANK_LINES:
            cause = f"there are more than the limit of {_MOST_BLANK_LINES} blank lines in a row"
            raise InputError(cause, place=f"line {last_filled + 1}")


def too_large(limit: int, what: str = "it") -> InputError:
    size = f"{limit // GIGABYTE} GB" if limit >= GIGABYTE else f"{limit // MEGABYTE} MB"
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
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    nulls = tuple(byte == 0 for byte in start)
    return _ENCODINGS_BY_NULLS.get(nulls, "utf-8-sig")


class _Unzipped(io.RawIOBase):
    def __init__(self, packed: BinaryIO) -> None:
        self._packed = packed
        self._gzip = gzip.GzipFile(fileobj=packed)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._gzip.readinto(buffer)
        except (EOFError, OSError, zlib.error) as error:
            raise InputError(f"not a complete gzip file: {error}") from None
        check_compression(self._packed.tell(), self._gzip.tell())
        return count
