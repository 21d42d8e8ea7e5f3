"""Results that appear whole or not at all, and never replace anything unasked."""

import contextlib
import shutil
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path

from hpf_core.errors import InputError


@contextlib.contextmanager
def staged_result(out: Path, names: Sequence[str], *, replace: bool) -> Iterator[Path]:
    """Yields a hidden folder whose files become those of `out` if all goes well.

    `names` are all the files that such a result can have. Any other file in `out` is kept.
    """
    if out.exists() and not out.is_dir():
        raise InputError("this is a file, and --out needs a folder", file=out)
    existing = [name for name in names if (out / name).exists()]
    if existing and not replace:
        remedy = "Add --force, or choose another --out."
        raise InputError("already exists", file=out / existing[0], remedy=remedy)
    # In the nearest folder that exists: on the same disk, and a failure leaves no new folders.
    home = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
    stage = home / f".hpf-{uuid.uuid4().hex}"
    try:
        stage.mkdir()
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=out) from None
    try:
        yield stage
        if not out.exists():
            out.parent.mkdir(parents=True, exist_ok=True)
            stage.rename(out)
            return
        # The summary goes first and comes last, so that it marks a whole result.
        for name in sorted(existing, key=lambda name: name != "summary.json"):
            (out / name).unlink(missing_ok=True)
        for file in sorted(stage.iterdir(), key=lambda file: file.name == "summary.json"):
            file.replace(out / file.name)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def write_whole(path: Path, text: str, *, replace: bool) -> None:
    """Write one text file."""
    if path.is_dir():
        raise InputError("this is a folder, and --out needs a file", file=path)
    with staged_result(path.parent, [path.name], replace=replace) as stage:
        (stage / path.name).write_text(text, encoding="utf-8")
