"""The trials in a manifest: a CSV table, or YAML with a list under `trials`."""

import unicodedata
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from hpf.progress import log
from hpf.study.code_pages import readings
from hpf.study.folder_layout import Found, stem
from hpf.study.manifest_cells import in_own_unit, is_remark
from hpf.study.manifest_rows import Row, table_rows, yaml_rows
from hpf.trial.request import Solver, Tare, TrialRequest
from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_dynamics.forces.types import Axes
from hpf_model.bodies import Body
from hpf_model.de_leva import Sex

_PATHS = ("motion", "model", "config")
_WITH_PATHS = (*_PATHS, "forces")


@dataclass(frozen=True, kw_only=True)
class _Entry(Parameters):
    motion: str = parameter()
    name: str | None = parameter(None)
    forces: tuple[str, ...] = parameter(())
    mass: float | None = parameter(None)
    model: str | None = parameter(None)
    dof: int | None = parameter(None)
    sex: Sex | None = parameter(None)
    body: Body | None = parameter(None)
    ik: Solver | None = parameter(None)
    config: str | None = parameter(None)
    time_offset: str | None = parameter(None)
    lab_transform: str | None = parameter(None)
    force_axes: Axes | None = parameter(None)
    force_origin: str | None = parameter(None)
    tare: Tare | None = parameter(None)
    load: tuple[str, ...] = parameter(())


_OPTIONS = {field.name for kind in (_Entry, TrialRequest) for field in fields(kind)}


def trials_in_manifest(path: Path) -> Found:
    rows = _read_rows(path)
    columns = dict.fromkeys(cell.column for row in rows for cell in row.cells)
    remarks = [column for column in columns if is_remark(column, _OPTIONS)]
    if remarks:
        listed = ", ".join(column or "a column without a name" for column in remarks)
        log.warning("%s: ignored as remarks: %s.", path, listed)
    for row in rows:
        given = {cell.column: cell.value for cell in row.cells}
        name = str(given.get("name") or _default_name(_as_path(given.get("motion") or row.place)))
        try:
            entry = _entry(row, remarks)
        except InputError as error:
            where = ", ".join(filter(None, [row.place, error.place]))
            yield name, InputError(error.cause, file=path, place=where, remedy=error.remedy)
        else:
            yield name, _options(entry, path.parent)


def _read_rows(path: Path) -> list[Row]:
    """In the code page in which the most of its files exist."""
    parse = yaml_rows if path.suffix.lower() in (".yaml", ".yml") else table_rows
    candidates = []
    errors = []
    for text in readings(path):
        try:
            candidates.append(list(parse(text)))
        except InputError as error:
            errors.append(error)
    if not candidates:
        raise errors[0].within(path)
    found = [_count_files(rows, path.parent) for rows in candidates]
    best, *as_good = (
        rows for rows, count in zip(candidates, found, strict=True) if count == max(found)
    )
    names = _texts(best, ("name", *_WITH_PATHS))
    for other in as_good:
        others = set(_texts(other, ("name", *_WITH_PATHS)))
        if doubtful := next((name for name in names if name not in others), None):
            message = "%s is not in Unicode, so %r may be garbled. Save it as UTF-8 (in Excel, %s)."
            log.warning(message, path, doubtful, '"CSV UTF-8"')
            break
    return best


def _texts(rows: list[Row], columns: tuple[str, ...]) -> list[str]:
    values = (cell.value for row in rows for cell in row.cells if cell.column in columns)
    items = (item for value in values for item in (value if isinstance(value, list) else [value]))
    return [item for item in items if isinstance(item, str)]


def _count_files(rows: list[Row], folder: Path) -> int:
    return sum(_exists(_located(folder, text)) for text in _texts(rows, _WITH_PATHS))


def _located(folder: Path, text: str) -> Path:
    """macOS keeps an accent apart from its letter, and other systems join them."""
    spellings = (text, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text))
    paths = [folder / _as_path(spelling) for spelling in spellings]
    return next(filter(_exists, paths), paths[0])


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # such as a name that is too long
        return False


def _entry(row: Row, remarks: list[str]) -> _Entry:
    values = {}
    for column, value, unit in row.cells:
        if column in values:
            raise InputError("it is given twice", place=column)
        if column not in remarks:
            values[column] = in_own_unit(column, value, unit)
    return _Entry.from_mapping(values)


def _as_path(text: object) -> Path:
    """A manifest may have been written on Windows."""
    return Path(str(text).replace("\\", "/"))


def _default_name(motion: Path) -> Path:
    is_inside = not motion.is_absolute() and ".." not in motion.parts
    return Path(motion.parent if is_inside else motion.parent.name, stem(motion))


def _options(entry: _Entry, folder: Path) -> dict[str, Any]:
    """Those that the entry gives, with its paths taken from the manifest's `folder`."""
    options = {key: value for key, value in vars(entry).items() if value not in (None, ())}
    options.pop("name", None)
    for key in options.keys() & _PATHS:
        options[key] = _located(folder, options[key])
    options["forces"] = [_located(folder, file) for file in entry.forces]
    return options
