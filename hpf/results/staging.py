"""Results that appear whole or not at all, and never replace anything unasked."""

import contextlib
import shutil
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path

from hpf.results.folder import SUMMARY
from hpf_core.errors import InputError


@contextlib.contextmanager
def staged_result(out: Path, names: Sequence[str], *, replace: bool) -> Iterator[Path]:
    """Yields a hidden folder whose files become those of `out` if all goes well.

    `names` are all the files that such a result can have. Any other file in `out` is kept.
    """
    existing = require_room(out, names, replace=replace)
    stage = _new_stage(out)
    try:
        yield stage
        _move_into_place(stage, out, existing)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def require_room(out: Path, names: Sequence[str], *, replace: bool) -> list[str]:
    """Returns which of `names` are in `out` already, if they may be replaced."""
    if out.exists() and not out.is_dir():
        raise InputError("this is a file, and --out needs a folder", file=out)
    existing = [name for name in names if (out / name).exists()]
    if existing and not replace:
        remedy = "Add --force (in Python, force=True), or choose another folder."
        raise InputError("already exists", file=out / existing[0], remedy=remedy)
    return existing


def write_whole(path: Path, text: str, *, replace: bool) -> None:
    """Write one text file."""
    if path.is_dir():
        raise InputError("this is a folder, and --out needs a file", file=path)
    with staged_result(path.parent, [path.name], replace=replace) as stage:
        (stage / path.name).write_text(text, encoding="utf-8")


def _new_stage(out: Path) -> Path:
    # In the nearest folder that exists: on the same disk, and a failure leaves no new folders.
    home = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
    stage = home / f".hpf-{uuid.uuid4().hex}"
    try:
        stage.mkdir()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=out) from None
    return stage


def _move_into_place(stage: Path, out: Path, replaced: Sequence[str]) -> None:
    if not out.exists():
        out.parent.mkdir(parents=True, exist_ok=True)
        stage.rename(out)
        return
    # The summary goes first and comes last, so that it marks a whole result.
    for name in sorted(replaced, key=lambda name: name != SUMMARY):
        (out / name).unlink(missing_ok=True)
    for file in sorted(stage.iterdir(), key=lambda file: file.name == SUMMARY):
        file.replace(out / file.name)
