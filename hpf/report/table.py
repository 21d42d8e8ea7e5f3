"""Tables, and the two that record how any result was made."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from hpf.report.encoding import Json

Cell = str | float | None


@dataclass(frozen=True)
class Table:
    """Numbers get two decimals and stand to the right. A `folded` table opens on a click."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    folded: bool = False

    def encode(self) -> Json:
        return {
            "title": self.title,
            "note": self.note,
            "folded": self.folded,
            "header": list(self.header),
            "numeric": [
                not any(isinstance(row[column], str) for row in self.rows)
                for column in range(len(self.header))
            ],
            "rows": [
                [cell if isinstance(cell, str) else number(cell, 2) for cell in row]
                for row in self.rows
            ],
        }


def number(value: float | None, decimals: int, unit: str = "") -> str:
    """A value with its unit, or a dash where there is none."""
    if value is None or not math.isfinite(value):
        return "\N{EN DASH}"
    return f"{value:,.{decimals}f}{unit}"


def inputs_table(inputs: Sequence[Mapping[str, str]]) -> Table:
    """From a summary's `inputs`."""
    rows = [(item["role"], item["file"], item["sha256"]) for item in inputs]
    return Table("Inputs", ("Role", "File", "SHA-256"), rows)


def parameters_table(parameters: Mapping[str, Any]) -> Table:
    """From a summary's nested `parameters`."""
    return Table("Parameters", ("Name", "Value"), list(_flattened(parameters)), folded=True)


def _flattened(parameters: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in parameters.items():
        if isinstance(value, Mapping) and value:
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", str(value)
