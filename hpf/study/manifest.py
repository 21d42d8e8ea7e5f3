"""The trials in a manifest: a CSV table, or YAML with a list under `trials`."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hpf.study.folder_layout import Found, stem
from hpf.trial.request import Solver, Tare
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_model.bodies import Body
from hpf_model.de_leva import Sex
from hpf_wearables.files.text_table import TextTable

_Rows = Iterator[tuple[str, dict[str, Any]]]  # where each is in the file, and its values

_LISTS = ("forces", "load")
_PATHS = ("motion", "model", "config")
_LIST_SEPARATOR = "|"  # in a cell of a table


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
    tare: Tare | None = parameter(None)
    load: tuple[str, ...] = parameter(())


@dataclass(frozen=True, kw_only=True)
class _Manifest(Parameters):
    trials: tuple[dict[str, Any], ...] = parameter()


def trials_in_manifest(path: Path) -> Found:
    is_yaml = path.suffix.lower() in (".yaml", ".yml")
    for place, row in _yaml_rows(path) if is_yaml else _table_rows(path):
        name = str(row.get("name") or _default_name(_as_path(row.get("motion") or place)))
        try:
            entry = _Entry.from_mapping(row)
        except InputError as error:
            where = ", ".join(filter(None, [place, error.place]))
            yield name, InputError(error.cause, file=path, place=where, remedy=error.remedy)
        else:
            yield name, _options(entry, path.parent)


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
        options[key] = folder / _as_path(options[key])
    options["forces"] = [folder / _as_path(file) for file in entry.forces]
    return options


def _yaml_rows(path: Path) -> _Rows:
    for number, row in enumerate(load_parameters(_Manifest, path).trials, start=1):
        yield f"trial {number}", {key: _numbers_as_text(value) for key, value in row.items()}


def _numbers_as_text(value: Any) -> Any:
    """As a table's cells are."""
    if isinstance(value, list):
        return [str(item) if isinstance(item, int | float) else item for item in value]
    return str(value) if isinstance(value, int | float) else value


def _table_rows(path: Path) -> _Rows:
    with open_text(path) as file:
        table = TextTable(file, lambda names: "motion" in names, "a column called motion")
        for number, cells in table.rows():
            row: dict[str, Any] = {
                key: cell for key, cell in zip(table.names, cells, strict=True) if cell
            }
            for key in row.keys() & _LISTS:
                row[key] = [part.strip() for part in row[key].split(_LIST_SEPARATOR)]
            yield f"line {number}", row
