"""A manifest's text as rows of cells."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from hpf.study.manifest_cells import is_unit, split_unit
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import parse_parameters
from hpf_wearables.files.text_table import TextTable

_LISTS = ("forces", "load")
_LIST_SEPARATOR = "|"  # in a cell of a table
_QUOTED_CELL = re.compile(r'(?<![^,;\t\n])"(?:[^"]|"")*"(?![^,;\t\n])')
_BREAK = "\N{LINE SEPARATOR}"  # stands for a line break within a cell


class Cell(NamedTuple):
    column: str  # in lower case, with underscores
    value: Any  # text as it was typed, or a list
    unit: str  # that its heading gives


class Row(NamedTuple):
    place: str  # in the file
    cells: list[Cell]


@dataclass(frozen=True, kw_only=True)
class _Manifest(Parameters):
    trials: tuple[dict[str, Any], ...] = parameter()


def yaml_rows(text: str) -> Iterator[Row]:
    for number, trial in enumerate(parse_parameters(_Manifest, text, as_typed=True).trials, 1):
        cells = []
        for key, value in trial.items():
            column, unit = split_unit(re.sub(r"[\W_]+", "_", key.lower()).strip("_"))
            cells.append(Cell(column, value, unit))
        yield Row(f"trial {number}", cells)


def table_rows(text: str) -> Iterator[Row]:
    file = io.StringIO(_with_cells_on_one_line(text))
    table = TextTable(file, lambda names: "motion" in names, "a column called motion")
    columns, suffixes = zip(*map(split_unit, table.names), strict=True)
    units = _either(table.units, list(suffixes))
    for number, texts in table.rows():
        if all(map(is_unit, texts)):
            units = _either([re.sub(r"\W", "", unit.lower()) for unit in texts], units)
            continue
        cells = [
            Cell(column, _as_list(cell) if column in _LISTS else cell, unit)
            for column, cell, unit in zip(columns, texts, units, strict=True)
            if cell
        ]
        yield Row(f"line {number}", cells)


def _with_cells_on_one_line(text: str) -> str:
    """A quoted cell may have line breaks. Blank lines after its row keep the lines' numbers."""
    text = re.sub("\r\n?", "\n", text)
    rows = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", _BREAK), text).split("\n")
    return "\n".join(row.replace(_BREAK, " ") + "\n" * row.count(_BREAK) for row in rows)


def _either(units: list[str], otherwise: list[str]) -> list[str]:
    return [unit or other for unit, other in zip(units, otherwise, strict=True)]


def _as_list(cell: str) -> list[str]:
    return [part.strip() for part in cell.split(_LIST_SEPARATOR)]
