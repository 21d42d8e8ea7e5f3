"""Open a workbook through calamine, after mending its encoding and checking its size."""

import codecs
import contextlib
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import IO, Any

from hpf_core.errors import InputError, require_extra
from hpf_core.files import LARGEST_SETTINGS, STRAY_BYTES, check_compression, too_large
from hpf_core.writing import needing_temporary_room

_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,10})"')
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError)
_CHUNK = 1 << 22
_MOST_CELLS = 1 << 27  # a sheet's million rows, for 23 segments and their props
_LONGEST_REFERENCE = 20  # bytes of `_CELL`, which may straddle two chunks
# A sheet's rectangle may hold this many times its cells, and so many more.
_MOST_SPARSENESS = 200
_SPARE_CELLS = 1_000_000


@contextlib.contextmanager
def open_workbook(path: str | PathLike[str]) -> Iterator[Any]:
    try:
        require_extra("python_calamine", "formats")
        from python_calamine import CalamineError, CalamineWorkbook

        with tempfile.TemporaryDirectory() as folder:
            mended = Path(folder, "mended.xlsx")
            try:
                with needing_temporary_room():
                    _copy_mended(Path(path), mended)
                yield CalamineWorkbook.from_path(str(mended))
            except (CalamineError, *_ZIP_ERRORS) as error:
                raise InputError(f"not a complete Excel workbook: {error}") from None
    except InputError as error:
        raise error.within(path) from None


def _copy_mended(source: Path, target: Path) -> None:
    with zipfile.ZipFile(source) as original, zipfile.ZipFile(target, "w") as copy:
        parts = {
            p.filename: p for p in original.infolist() if p.filename.endswith((".xml", ".rels"))
        }
        check_compression(source.stat().st_size, sum(part.file_size for part in parts.values()))
        for name, part in parts.items():
            if "worksheets/" not in name and part.file_size > LARGEST_SETTINGS:
                raise too_large(LARGEST_SETTINGS, name)
            with original.open(part) as reader, copy.open(name, "w", force_zip64=True) as writer:
                _copy_part(reader, writer)


def _copy_part(reader: IO[bytes], writer: IO[bytes]) -> None:
    """MVN writes a cp1252 byte, of a user's name for one, into XML that says it is UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")(STRAY_BYTES)
    rows = columns = cells = 0
    tail = b""
    while chunk := reader.read(_CHUNK):
        writer.write(decoder.decode(chunk).encode())
        found = _CELL.findall(tail + chunk)
        tail = chunk[-_LONGEST_REFERENCE:]
        if found:
            letters, numbers = map(set, zip(*found, strict=True))
            cells += len(found)
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, letters))
    # calamine fills the whole rectangle, so one far-off cell would take all memory.
    if rows * columns > min(_MOST_CELLS, _MOST_SPARSENESS * cells + _SPARE_CELLS):
        raise InputError(f"a sheet of {rows} rows by {columns} columns is over the limit")


def _column_number(letters: bytes) -> int:
    """A is 1, Z is 26, AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number
