"""Tables as people save them: any delimiter and decimal mark, a title, units, empty rows."""

import csv
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from typing import TextIO

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines
from hpf_wearables.files.number_text import decimal_mark, parse_number

_DELIMITERS = ("\t", ";", ",", "|", None)  # None is white space
_LONGEST_PREAMBLE, _MOST_COLUMNS = 200, 1000
_BLOCK_ROWS, _BLOCK_CHARACTERS = 4096, 1 << 22
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A|#)")  # but not a spreadsheet's #DIV/0! or ####
_BRACKETED = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]]|\s(?:/|in)\s+(.*))")


class TextTable:
    """`names` are in lower case with underscores, and `units` in lower case without spaces."""

    def __init__(self, file: TextIO, is_header: Callable[[list[str]], bool], expected: str) -> None:
        """The header is the first line whose names satisfy `is_header`."""
        self._lines, self._mark = numbered_lines(file), ""
        for number, line in itertools.islice(self._lines, _LONGEST_PREAMBLE):
            for self._delimiter in _DELIMITERS:
                cells = self._split(line.lstrip("#% "), number)[:_MOST_COLUMNS]
                parts = [_name_and_unit(cell) for cell in cells]
                while parts and not parts[-1][0]:
                    parts.pop()
                self.names, self.units = [name for name, _ in parts], [unit for _, unit in parts]
                if is_header(self.names):
                    self.header_line, self._header = number, line
                    return
        raise InputError(f"there is no header with {expected}", place="line 1")

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each line's number and cells, as many as there are names."""
        for number, line in self._content():
            cells = [cell.strip() for cell in self._split(line, number)]
            if any(cells[len(self.names) :]):
                raise self._wrong_count(len(cells), number)
            yield number, (cells + [""] * len(self.names))[: len(self.names)]

    def blocks(
        self, columns: Sequence[int], *, nan: bool = False
    ) -> Iterator[tuple[list[int], Array]]:
        """Line numbers and the numbers in `columns`. An empty cell is NaN; `nan` allows NaN."""
        lines = self._content()
        first = list(itertools.islice(lines, 1))
        if not first or self._takes_units(*first[0]):
            first = []
        lines = itertools.chain(first, lines)
        while block := _next_block(lines):
            if not self._mark:
                rows = (self._split(line, number) for number, line in block)
                self._mark = decimal_mark(row[c] for row in rows for c in columns if c < len(row))
            values = self._quickly(block, columns)
            if values is None:
                values = np.array([self._numbers(*line, columns, nan) for line in block])
            yield [number for number, _ in block], values

    def _content(self) -> Iterator[tuple[int, str]]:
        return (
            (number, line)
            for number, line in self._lines
            if line.strip('\t;,| "\x1a') and not _COMMENT.match(line) and line != self._header
        )

    def _takes_units(self, number: int, line: str) -> bool:
        """A second header row, without a digit, holds units."""
        if re.search(r"\d|nan", line.lower()):
            return False
        for column, cell in enumerate(self._split(line, number)[: len(self.names)]):
            self.units[column] = self.units[column] or _plain_unit(cell)
        return True

    def _quickly(self, block: list[tuple[int, str]], columns: Sequence[int]) -> Array | None:
        texts = [line for _, line in block]
        if self._mark == ",":
            if self._delimiter == "," or any("." in text for text in texts):
                return None
            texts = [text.replace(",", ".") for text in texts]
        try:
            values = np.loadtxt(texts, delimiter=self._delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        whole = values.shape == (len(block), len(self.names)) and np.isfinite(values).all()
        return values[:, list(columns)] if whole else None

    def _numbers(self, number: int, line: str, columns: Sequence[int], nan: bool) -> list[float]:
        cells, values = self._split(line, number), []
        if len(cells) < len(self.names) or "".join(cells[len(self.names) :]).strip():
            raise self._wrong_count(len(cells), number)
        for column in columns:
            cell = "" if nan and "nan" in cells[column].lower() else cells[column]
            try:
                values.append(parse_number(cell, self._mark))
            except ValueError:
                raise InputError(
                    f"{cell[:40]!r} is not a finite number with a decimal '{self._mark}'",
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

    def _split(self, line: str, number: int) -> list[str]:
        if self._delimiter is None:
            return re.sub(r"\s+(?=[(\[])", "", line).split()
        try:
            return next(csv.reader([line], delimiter=self._delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"not a table: {error}", place=f"line {number}") from None


def _next_block(lines: Iterator[tuple[int, str]]) -> list[tuple[int, str]]:
    block, size = [], 0
    for line in lines:
        block.append(line)
        size += len(line[1])
        if len(block) == _BLOCK_ROWS or size > _BLOCK_CHARACTERS:
            break
    return block


def _name_and_unit(cell: str) -> tuple[str, str]:
    cell = cell[:200].strip().lower()
    match = _BRACKETED.fullmatch(cell)
    name, unit = (match[1], match[2] or match[3] or "") if match else (cell, "")
    return re.sub(r"[\W_]+", "_", name).strip("_"), _plain_unit(unit)


def _plain_unit(unit: str) -> str:
    return re.sub(r"[\W_]", "", unit.lower().replace("\N{MICRO SIGN}", "u"))
