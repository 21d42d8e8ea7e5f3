"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError

_TIDY = str.maketrans("\N{MINUS SIGN}", "-", " '\"\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}")
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LARGEST_VALUE = 1e12
_LONGEST_QUOTE = 100  # characters of a file in an error


def parse_row(text: str, count: int, place: str) -> Array:
    """Exactly `count` finite numbers, apart by white space."""
    words = text.replace(",", ".").split()
    if len(words) != count:
        raise InputError(f"there are {len(words)} numbers instead of {count}", place=place)
    try:
        values = np.array(words, dtype=float)
    except ValueError as error:
        raise InputError(str(error)[:_LONGEST_QUOTE], place=place) from None
    if not np.abs(values).max(initial=0) < _LARGEST_VALUE:
        raise InputError("a number is NaN, infinite or absurdly large", place=place)
    return values


def decimal_mark(cells: Iterable[str]) -> str:
    """The point or the comma, from cells in which the mark cannot be for thousands."""
    doubtful = None
    for cell in (cell.translate(_TIDY).strip() for cell in cells):
        marks = re.findall("[.,]", cell)
        if _COULD_BE_THOUSANDS.fullmatch(cell):
            if "," in cell:
                doubtful = cell
            continue
        is_text = re.search("[a-df-z]", cell.lower())  # e may start an exponent
        if marks and marks.count(marks[-1]) == 1 and not is_text:
            return str(marks[-1])
    if doubtful:
        raise InputError(
            f"the comma in {doubtful!r} could mark decimals or thousands",
            remedy="Save the file with decimal points.",
        )
    return "."


def parse_number(cell: str, mark: str) -> float:
    """NaN for an empty cell. Raises `ValueError` for anything else that is not finite."""
    text = cell.translate(_TIDY).strip()
    if not text:
        return math.nan
    thousands = "," if mark == "." else "."
    if thousands in text:
        grouped = rf"[+-]?[1-9]\d{{0,2}}(\{thousands}\d{{3}})+(\{mark}\d*)?"
        if not re.fullmatch(grouped, text):
            raise ValueError(cell)
        text = text.replace(thousands, "")
    number = float(text.replace(mark, "."))
    if "_" in text or not math.isfinite(number):
        raise ValueError(cell)
    return number
