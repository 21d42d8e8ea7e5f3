"""The trials in a folder: each motion file or bag, with the force files beside it."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from hpf_core.errors import InputError
from hpf_wearables.files.forces import may_hold_forces
from hpf_wearables.files.motion import MOTION_SUFFIXES

Found = Iterator[tuple[str, dict[str, Any] | InputError]]  # a trial's name, and its options

BAG_METADATA = "metadata.yaml"
_HIDDEN = (".", "~$")  # the second is Excel's lock file
_SOUNDS_LIKE_FORCES = re.compile("shoe|insole|loadsol|loadapp|force|plate|grf")
_ONE_FILE_A_SENSOR = ".log"


def trials_in_folder(root: Path, out: Path) -> Found:
    files = [path for path in sorted(root.rglob("*")) if _is_input(path, root, out)]
    motions = []
    for file in files:
        if file.name == BAG_METADATA:
            motions.append(file.parent)
        elif file.name.lower().endswith(MOTION_SUFFIXES):
            motions.append(file)
    force_files = [file for file in files if may_hold_forces(file)]

    for motion in motions:
        stems = [stem(other) for other in motions if other.parent == motion.parent]
        name = _name(motion, root, stems)
        beside = [file for file in force_files if file.parent == motion.parent]
        forces = [] if motion.is_dir() else _own_forces(motion, beside, stems)
        if len(forces) > 1 and any(_unzipped(file).suffix != _ONE_FILE_A_SENSOR for file in forces):
            cause = f"its forces could be {' or '.join(file.name for file in forces)}"
            yield name, InputError(cause, file=motion, remedy="Say which in a manifest.")
        else:
            yield name, {"motion": motion, "forces": forces}


def stem(path: Path) -> str:
    return _unzipped(path).stem


def _unzipped(path: Path) -> Path:
    return Path(path.name.removesuffix(".gz"))


def _is_input(path: Path, root: Path, out: Path) -> bool:
    is_result = out != root and path.is_relative_to(out)
    is_hidden = any(part.startswith(_HIDDEN) for part in path.relative_to(root).parts)
    return path.is_file() and not is_result and not is_hidden


def _name(motion: Path, root: Path, stems: Sequence[str]) -> str:
    """`stems` are those of all the motions in the same folder."""
    name = motion.name if stems.count(stem(motion)) > 1 else stem(motion)
    return name if motion == root else str(motion.parent.relative_to(root) / name)


def _own_forces(motion: Path, force_files: Sequence[Path], stems: Sequence[str]) -> list[Path]:
    named_after_it = [file for file in force_files if _owner(file, stems) == stem(motion)]
    if named_after_it or len(stems) > 1:
        return named_after_it
    likely = [file for file in force_files if _SOUNDS_LIKE_FORCES.search(file.name.lower())]
    return [file for file in likely if _unzipped(file).name.lower() == "shoes.csv"] or likely


def _owner(forces: Path, stems: Sequence[str]) -> str:
    """The longest motion name that a force file's name starts with, as in walk1_shoes.csv."""
    fitting = (name for name in stems if re.match(rf"{re.escape(name)}[._ -]", forces.name))
    return max(fitting, key=len, default="")
