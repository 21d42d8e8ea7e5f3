"""The trials in a folder: each motion file or bag, with the force files beside it."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from hpf.progress import log
from hpf.results.folder import ESTIMATE, SUMMARY
from hpf_core.errors import InputError
from hpf_wearables.files.file_format import first_text
from hpf_wearables.files.forces import may_hold_forces, read_force_file
from hpf_wearables.files.motion import MOTION_SUFFIXES

Found = Iterator[tuple[str, dict[str, Any] | InputError]]  # a trial's name, and its options

BAG_METADATA = "metadata.yaml"
_HIDDEN = (".", "~$")  # the second is Excel's lock file
_SOUNDS_LIKE_FORCES = re.compile("shoe|insole|loadsol|loadapp|force|plate|grf")
_ONE_FILE_A_SENSOR = ".log"
_NOT_TAKEN = (
    "No trial takes the forces in %s. Put it beside its motion and start its name with the "
    "motion's, or give it in a manifest."
)


def trials_in_folder(root: Path, out: Path) -> Found:
    files = [path for path in sorted(root.rglob("*")) if _is_input(path, root, out)]
    motions = []
    for file in files:
        if file.name == BAG_METADATA:
            motions.append(file.parent)
        elif file.name.lower().endswith(MOTION_SUFFIXES):
            motions.append(file)
    force_files = [file for file in files if may_hold_forces(file) and not _is_result_table(file)]

    taken = set(motions)
    for motion in motions:
        stems = [stem(other) for other in motions if other.parent == motion.parent]
        name = _name(motion, root, stems)
        beside = [file for file in force_files if file.parent == motion.parent]
        forces = [] if motion.is_dir() else _own_forces(motion, beside, stems)
        if _are_rivals(forces):
            forces = list(filter(_holds_forces, forces)) or forces
        taken.update(forces)
        if _are_rivals(forces):
            cause = f"its forces could be {' or '.join(file.name for file in forces)}"
            yield name, InputError(cause, file=motion, remedy="Say which in a manifest.")
        else:
            yield name, {"motion": motion, "forces": forces}

    for file in force_files:
        if file not in taken and _holds_forces(file):
            log.warning(_NOT_TAKEN, file)


def stem(path: Path) -> str:
    return _unzipped(path).stem


def _unzipped(path: Path) -> Path:
    return Path(path.name.removesuffix(".gz"))


def _is_input(path: Path, root: Path, out: Path) -> bool:
    is_result = root in out.parents and out in path.parents
    is_hidden = any(part.startswith(_HIDDEN) for part in path.relative_to(root).parts)
    return path.is_file() and not is_result and not is_hidden


def _is_result_table(file: Path) -> bool:
    return file.name in ESTIMATE.files and file.with_name(SUMMARY).exists()


def _are_rivals(forces: Sequence[Path]) -> bool:
    return len(forces) > 1 and any(_unzipped(file).suffix != _ONE_FILE_A_SENSOR for file in forces)


def _holds_forces(file: Path) -> bool:
    """A damaged force file counts too: it is named like one, and has more digits than letters."""
    try:
        return bool(read_force_file(file))
    except InputError:
        if not _SOUNDS_LIKE_FORCES.search(file.name.lower()):
            return False
    try:
        text = first_text(file)
    except InputError:
        return True
    return sum(map(str.isdigit, text)) > sum(map(str.isalpha, text))


def _name(motion: Path, root: Path, stems: Sequence[str]) -> str:
    """`stems` are those of all the motions in the same folder."""
    name = motion.name if stems.count(stem(motion)) > 1 else stem(motion)
    return name if motion == root else str(motion.parent.relative_to(root) / name)


def _own_forces(motion: Path, force_files: Sequence[Path], stems: Sequence[str]) -> list[Path]:
    named_after_it = [file for file in force_files if _owner(file, stems) == stem(motion)]
    if named_after_it or len(stems) > 1:
        in_its_case = [file for file in named_after_it if file.name.startswith(stem(motion))]
        return in_its_case or named_after_it
    likely = [file for file in force_files if _SOUNDS_LIKE_FORCES.search(file.name.lower())]
    return [file for file in likely if _unzipped(file).name.lower() == "shoes.csv"] or likely


def _owner(forces: Path, stems: Sequence[str]) -> str:
    """The longest motion name that a force file's name starts with, as in walk1_shoes.csv.

    Case counts only between motions whose names differ in nothing else.
    """
    fitting = {
        name for name in stems if re.match(rf"{re.escape(name)}[._ -]", forces.name, re.IGNORECASE)
    }
    longest = [name for name in fitting if len(name) == max(map(len, fitting))]
    if len(longest) == 1:
        return longest[0]
    return next(filter(forces.name.startswith, longest), "")
