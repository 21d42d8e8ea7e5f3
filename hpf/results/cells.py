"""Text in a table's cell, such that a spreadsheet shows it and does not run it as a formula."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_TEXT_MARK = "'"


def as_text(text: str) -> str:
    return _TEXT_MARK + text if _is_formula(text) else text


def from_text(cell: str) -> str:
    """What `as_text` was given."""
    unmarked = cell.removeprefix(_TEXT_MARK)
    return unmarked if _is_formula(unmarked) else cell


def _is_formula(text: str) -> bool:
    return text.lstrip(" ").startswith(_FORMULA_STARTS)
