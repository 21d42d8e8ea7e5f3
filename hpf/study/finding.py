"""The trials of a study, from a folder or a manifest."""

import dataclasses
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from hpf.trial.request import TrialRequest
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_wearables.files.forces import FORCE_SUFFIXES
from hpf_wearables.files.motion import MOTION_SUFFIXES
from hpf_wearables.files.text_table import TextTable

Study = dict[str, TrialRequest | InputError]  # by the name of each result's folder

_LISTS = ("forces", "load")


@dataclass(frozen=True, kw_only=True)
class _Entry(Parameters):
    motion: str = parameter()
    name: str | None = parameter(None)
    forces: tuple[str, ...] = parameter(())
    mass: float | None = parameter(None)
    model: str | None = parameter(None)
    dof: int | None = parameter(None)
    ik: Literal["dynamical", "whole-body", "pairwise"] | None = parameter(None)
    config: str | None = parameter(None)
    time_offset: str | None = parameter(None)
    lab_transform: str | None = parameter(None)
    tare: Literal["swing", "standing"] | None = parameter(None)
    load: tuple[str, ...] = parameter(())


@dataclass(frozen=True, kw_only=True)
class _Manifest(Parameters):
    trials: tuple[dict[str, Any], ...] = parameter()


def find_trials(source: Path, out: Path, defaults: dict[str, Any]) -> Study:
    """A trial that cannot even be described is its error, so that the others still run."""
    source, study = source.absolute(), Study()
    found = _from_folder(source, out.absolute()) if source.is_dir() else _from_manifest(source)
    for name, options in found:
        safe = "/".join(re.sub(r"^\.+|[\x00-\x1f]", "_", p) for p in re.split(r"[/\\]+", name) if p)
        if any(
            f"{safe}/".startswith(f"{other}/") or other.startswith(f"{safe}/") for other in study
        ):
            raise InputError(f"two trials would both be written to {safe!r}", file=source)
        failed = isinstance(options, InputError)
        study[safe or "_"] = options if failed else TrialRequest(**defaults | options)
    if not study:
        raise InputError(
            "there are no trials",
            file=source,
            remedy=f"hpf looks for {', '.join(MOTION_SUFFIXES)}.",
        )
    return study


def _stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem


def _from_folder(root: Path, out: Path) -> Iterator[tuple[str, Any]]:
    files = [
        path.parent if path.name == "metadata.yaml" else path
        for path in sorted(root.rglob("*"))
        if not (out != root and path.is_relative_to(out))
        and not any(part.startswith((".", "~$")) for part in path.relative_to(root).parts)
        and (path.name == "metadata.yaml" or path.is_file())
    ]
    motions = [
        path for path in files if path.is_dir() or path.name.lower().endswith(MOTION_SUFFIXES)
    ]
    for motion in motions:
        beside = [other for other in motions if other.parent == motion.parent]
        stems = [_stem(other) for other in beside]
        forces = [
            path
            for path in files
            if path.parent == motion.parent
            and path.suffix.lower() in FORCE_SUFFIXES
            and not motion.is_dir()
        ]
        own = [path for path in forces if _owner(path, stems) == _stem(motion)]
        if not own and len(beside) == 1:
            own = [path for path in forces if re.search("shoe|force|plate|grf", path.name.lower())]
            own = [path for path in own if path.name.lower() == "shoes.csv"] or own
        name = motion.name if stems.count(_stem(motion)) > 1 else _stem(motion)
        name = str(motion.parent.relative_to(root) / name) if motion != root else name
        if len(own) > 1 and any(path.suffix != ".log" for path in own):
            cause = f"its forces could be {' or '.join(path.name for path in own)}"
            yield name, InputError(cause, file=motion, remedy="Say which in a manifest.")
        else:
            yield name, {"motion": motion, "forces": tuple(own)}


def _owner(forces: Path, stems: list[str]) -> str:
    """The longest motion name that a force file's name starts with, as in walk1_shoes.csv."""
    fitting = (stem for stem in stems if re.match(rf"{re.escape(stem)}[._ -]", forces.name))
    return max(fitting, key=len, default="")


def _from_manifest(path: Path) -> Iterator[tuple[str, Any]]:
    rows = _yaml_rows(path) if path.suffix.lower() in (".yaml", ".yml") else _table_rows(path)
    for place, row in rows:
        motion = Path(str(row.get("motion") or place).replace("\\", "/"))
        inside = motion.parent if not motion.is_absolute() and ".." not in motion.parts else None
        name = str(row.get("name") or Path(inside or motion.parent.name, _stem(motion)))
        try:
            entry = dataclasses.asdict(_Entry.from_mapping(row))
        except InputError as error:
            where = ", ".join(filter(None, [place, error.place]))
            yield name, InputError(error.cause, file=path, place=where, remedy=error.remedy)
            continue
        options = {
            key: value for key, value in entry.items() if value not in (None, ()) and key != "name"
        }
        for key in options.keys() & {"motion", "model", "config"}:
            options[key] = path.parent / options[key].replace("\\", "/")
        yield (
            name,
            options
            | {"forces": tuple(path.parent / f.replace("\\", "/") for f in entry["forces"])},
        )


def _yaml_rows(path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    def text(key: str, value: Any) -> Any:
        if isinstance(value, list) and key in _LISTS:
            return [text("", item) for item in value]
        return str(value) if isinstance(value, int | float) else value

    for number, row in enumerate(load_parameters(_Manifest, path).trials, start=1):
        yield f"trial {number}", {key: text(key, value) for key, value in row.items()}


def _table_rows(path: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    with open_text(path) as file:
        table = TextTable(file, lambda names: "motion" in names, "a column called motion")
        for number, cells in table.rows():
            row = {key: cell for key, cell in zip(table.names, cells, strict=True) if cell}
            lists = {
                key: [part.strip() for part in row[key].split("|")] for key in _LISTS if key in row
            }
            yield f"line {number}", row | lists
