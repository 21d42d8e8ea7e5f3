"""Tables as people save them: any delimiter and decimal mark, a title, units, empty rows."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import TextIO, cast

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines
from hpf_wearables.files.number_text import decimal_mark, parse_number

Lines = Iterator[tuple[int, str]]  # each with its number

_DELIMITERS = ("\t", ";", ",", "|", None)  # None is white space
_LONGEST_PREAMBLE = 200  # lines
_MOST_COLUMNS = 1000
_LONGEST_NAME = 200  # characters
_LONGEST_QUOTE = 40  # characters of a cell in an error
_BLOCK_ROWS = 4096
_BLOCK_CHARACTERS = 1 << 22
_EMPTY_ROW = '\t;,| "\x1a'  # the characters that one may consist of
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|#)")  # but not a spreadsheet's #DIV/0! or ####
_BRACKETED = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]]|\s(?:/|in)\s+(.*))")


class TextTable:
    """`names` are in lower case with underscores, and `units` in lower case without spaces."""

    def __init__(
        self, source: TextIO | Lines, is_header: Callable[[list[str]], bool], expected: str
    ) -> None:
        """From a file or some of its lines. The header is the first that satisfies `is_header`."""
        is_file = isinstance(source, io.IOBase)
        self._lines = numbered_lines(cast(TextIO, source)) if is_file else cast(Lines, source)
        self._mark = ""  # for decimals; the first block of rows decides
        self.header_line, self._header, self._delimiter = _find_header(
            self._lines, is_header, expected
        )
        self.names, self.units = _names_and_units(self._header, self._delimiter, self.header_line)

    @property
    def headings(self) -> list[str]:
        """The names as they are written."""
        cells = self.cells(self._header, self.header_line)
        return [cell.strip() for cell in cells[: len(self.names)]]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line's number and cells, as many as there are names."""
        for number, line in self._content():
            cells = [cell.strip() for cell in self.cells(line, number)]
            if any(cells[len(self.names) :]):
                raise self._wrong_count(len(cells), number)
            yield number, (cells + [""] * len(self.names))[: len(self.names)]

    def blocks(
        self, columns: Sequence[int], *, nan: bool = False
    ) -> Iterator[tuple[list[int], Array]]:
        """Line numbers and the numbers in `columns`. An empty cell is NaN; `nan` allows NaN."""
        lines = self._content()
        first = next(lines, None)
        if first is not None and not self._takes_units(*first):
            lines = itertools.chain([first], lines)
        while block := _next_block(lines):
            if not self._mark:
                rows = (self.cells(line, number) for number, line in block)
                self._mark = decimal_mark(row[c] for row in rows for c in columns if c < len(row))
            values = self._quickly(block, columns)
            if values is None:
                values = np.array([self._numbers(*line, columns, nan) for line in block])
            yield [number for number, _ in block], values

    def _content(self) -> Lines:
        return (
            (number, line)
            for number, line in self._lines
            if line.strip(_EMPTY_ROW) and not _COMMENT.match(line) and line != self._header
        )

    def _takes_units(self, number: int, line: str) -> bool:
        """A second header row, without a number, holds units. A digit may end one: m/s2."""
        if re.search(r"(?<![a-z^])\d|nan", line.lower()):
            return False
        for column, cell in enumerate(self.cells(line, number)[: len(self.names)]):
            self.units[column] = self.units[column] or _plain_unit(cell)
        return True

    def _quickly(self, block: list[tuple[int, str]], columns: Sequence[int]) -> Array | None:
        """All rows at once, or None unless all are plain. The slow way is `_numbers`."""
        texts = [line for _, line in block]
        if self._mark == ",":
            if self._delimiter == "," or any("." in text for text in texts):
                return None
            texts = [text.replace(",", ".") for text in texts]
        if any("n" in text or "N" in text for text in texts):  # NaN or infinity, spelt out
            return None
        if self._delimiter:
            texts = [_with_nan_for_empty(text, self._delimiter) for text in texts]
        try:
            values = np.loadtxt(texts, delimiter=self._delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        whole = values.shape == (len(block), len(self.names)) and not np.isinf(values).any()
        return values[:, list(columns)] if whole else None

    def _numbers(self, number: int, line: str, columns: Sequence[int], nan: bool) -> list[float]:
        cells = self.cells(line, number)
        if len(cells) < len(self.names) or "".join(cells[len(self.names) :]).strip():
            raise self._wrong_count(len(cells), number)
        values = []
        for column in columns:
            cell = "" if nan and "nan" in cells[column].lower() else cells[column]
            try:
                values.append(parse_number(cell, self._mark))
            except ValueError:
                quoted = repr(cell[:_LONGEST_QUOTE])
                raise InputError(
                    f"{quoted} is not a finite number with a decimal '{self._mark}'",
                    place=f"line {number}, column {self.names[column]}",
                    remedy="Leave a cell empty where there is no value.",
                ) from None
        return values

    def _wrong_count(self, count: int, number: int) -> InputError:
        commas = self._delimiter == "," and count > len(self.names)
        return InputError(
            f"there are {count} cells instead of {len(self.names)}",
            place=f"line {number}",
            remedy="With decimal commas, use semicolons between cells." if commas else None,
        )

    def cells(self, line: str, number: int) -> list[str]:
        return _cells(line, self._delimiter, number)


def has_header(text: str, is_header: Callable[[list[str]], bool]) -> bool:
    try:
        _find_header(numbered_lines(io.StringIO(text)), is_header, "")
    except InputError:
        return False
    return True


def _with_nan_for_empty(line: str, delimiter: str) -> str:
    empty = delimiter * 2
    filled = f"{delimiter}nan{delimiter}"
    fenced = delimiter + line + delimiter
    return fenced.replace(empty, filled).replace(empty, filled)[1:-1]  # twice, for neighbours


def _find_header(
    lines: Lines, is_header: Callable[[list[str]], bool], expected: str
) -> tuple[int, str, str | None]:
    """The header's line number, text and delimiter."""
    first = 0
    for number, line in itertools.islice(lines, _LONGEST_PREAMBLE):
        first = first or number
        for delimiter in _DELIMITERS:
            names, _ = _names_and_units(line, delimiter, number)
            if is_header(names):
                return number, line, delimiter
    raise InputError(f"there is no header with {expected}", place=f"line {first or 1}")


def _names_and_units(line: str, delimiter: str | None, number: int) -> tuple[list[str], list[str]]:
    cells = _cells(line.lstrip("#% "), delimiter, number)[:_MOST_COLUMNS]
    pairs = [_name_and_unit(cell) for cell in cells]
    names = [name for name, _ in pairs]
    while names and not names[-1]:
        names.pop()
    return names, [unit for _, unit in pairs[: len(names)]]


def _cells(line: str, delimiter: str | None, number: int) -> list[str]:
    if delimiter is None:
        return re.sub(r"\s+(?=[(\[])", "", line).split()  # a bracketed unit stays with its name
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"not a table: {error}", place=f"line {number}") from None


def _next_block(lines: Lines) -> list[tuple[int, str]]:
    block = []
    size = 0
    for number, line in lines:
        block.append((number, line))
        size += len(line)
        if len(block) == _BLOCK_ROWS or size > _BLOCK_CHARACTERS:
            break
    return block


def _name_and_unit(cell: str) -> tuple[str, str]:
    cell = cell[:_LONGEST_NAME].strip().lower()
    name, unit = cell, ""
    if match := _BRACKETED.fullmatch(cell):
        name, bracketed, trailing = match.groups("")
        unit = bracketed or trailing
    return re.sub(r"[\W_]+", "_", name).strip("_"), _plain_unit(unit)


def _plain_unit(unit: str) -> str:
    return re.sub(r"[\W_]", "", unit.lower().replace("\N{MICRO SIGN}", "u"))
