"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError

_TIDY = str.maketrans("\N{MINUS SIGN}", "-", " '\"\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def parse_row(text: str, count: int, place: str) -> Array:
    """Exactly `count` finite numbers, apart by white space."""
    words = text.replace(",", ".").split()
    if len(words) != count:
        raise InputError(f"there are {len(words)} numbers instead of {count}", place=place)
    try:
        values = np.array(words, dtype=float)
    except ValueError as error:
        raise InputError(str(error)[:100], place=place) from None
    if not np.abs(values).max(initial=0) < 1e12:
        raise InputError("a number is NaN, infinite or absurdly large", place=place)
    return values


def decimal_mark(cells: Iterable[str]) -> str:
    """The point or the comma, from cells in which the mark cannot be for thousands."""
    doubtful = None
    for cell in (cell.translate(_TIDY).strip() for cell in cells):
        marks = re.findall("[.,]", cell)
        if _COULD_BE_THOUSANDS.fullmatch(cell):
            doubtful = cell if "," in cell else doubtful
        elif marks and marks.count(marks[-1]) == 1 and not re.search("[a-df-z]", cell.lower()):
            return str(marks[-1])
    if doubtful:
        raise InputError(
            f"the comma in {doubtful!r} could mark decimals or thousands",
            remedy="Save the file with decimal points.",
        )
    return "."


def parse_number(cell: str, mark: str) -> float:
    """NaN for an empty cell. Raises `ValueError` for anything else that is not finite."""
    text, other = cell.translate(_TIDY).strip(), "," if mark == "." else "."
    if not text:
        return math.nan
    if other in text:
        if not re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{other}\d{{3}})+(\{mark}\d*)?", text):
            raise ValueError(cell)
        text = text.replace(other, "")
    number = float(text.replace(mark, "."))
    if "_" in text or not math.isfinite(number):
        raise ValueError(cell)
    return number
