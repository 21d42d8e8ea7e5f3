"""Results that appear whole or not at all, and never replace anything unasked."""

import contextlib
import functools
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from hpf.results.folder import SUMMARY
from hpf.results.inputs import Inputs, input_in_the_way
from hpf.results.stages import clear_stale_stages, new_stage, sole_writer
from hpf_core.errors import InputError
from hpf_core.writing import needing_room

RoomCheck = Callable[[], Sequence[str]]  # gives the names of the files to replace, or refuses

_ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM)


@contextlib.contextmanager
def staged(out: Path, check_room: RoomCheck) -> Iterator[Path]:
    """Yields a hidden folder whose files become those of `out` if all goes well.

    The room is checked before the work and again after it, since another run may finish first.
    """
    clear_stale_stages([out])
    with sole_writer(out):
        check_room()
    with needing_room(out), new_stage(out) as stage:
        try:
            yield stage
        except InputError as error:
            _name_as_in(out, stage, error)
            raise
        if not _became(stage, out):
            with sole_writer(out):
                _move_into(stage, out, check_room())


def staged_result(
    out: Path, names: Sequence[str], *, replace: bool, inputs: Sequence[Path] = ()
) -> contextlib.AbstractContextManager[Path]:
    """`names` are all the files that such a result can have. Any other file in `out` is kept."""
    return staged(out, functools.partial(require_room, out, names, replace=replace, inputs=inputs))


def require_room(
    out: Path, names: Sequence[str], *, replace: bool, inputs: Sequence[Path] = ()
) -> list[str]:
    """Returns which of `names` are in `out` already, if they may be replaced."""
    if os.path.lexists(out) and not out.is_dir():
        raise InputError("this is a file, and --out needs a folder", file=out)
    existing = [out / name for name in names if os.path.lexists(out / name)]
    if existing and (own := Inputs(inputs).among(existing)):
        raise input_in_the_way(own[0])
    if folder := next(filter(Path.is_dir, existing), None):
        raise InputError("this is a folder, where hpf would write a file", file=folder)
    if existing and not replace:
        remedy = "Add --force (in Python, force=True), or choose another folder."
        raise InputError("already exists", file=existing[0], remedy=remedy)
    return [file.name for file in existing]


def write_whole(path: Path, text: str, *, replace: bool, inputs: Sequence[Path] = ()) -> None:
    """Write one text file."""
    if path.is_dir():
        raise InputError("this is a folder, and --out needs a file", file=path)
    staging = staged_result(path.parent, [path.name], replace=replace, inputs=inputs)
    with staging as stage, needing_room(path):
        (stage / path.name).write_text(text, encoding="utf-8")


def _name_as_in(out: Path, stage: Path, error: InputError) -> None:
    """The user never sees the stage, so an error names the file where it would have come."""
    if error.file and Path(error.file).is_relative_to(stage):
        error.file = out / Path(error.file).relative_to(stage)


def _became(stage: Path, out: Path) -> bool:
    """Make a new folder in one step. False if `out` is there, if only since this moment."""
    if out.exists():
        return False
    out.parent.mkdir(parents=True, exist_ok=True)
    try:
        stage.rename(out)
    except OSError:
        if not out.is_dir():
            raise
        return False
    return True


def _move_into(stage: Path, out: Path, replaced: Sequence[str]) -> None:
    """The summary goes first and comes last, so that it marks a whole result."""
    with _uninterrupted():
        for name in sorted(replaced, key=lambda name: name != SUMMARY):
            if name == SUMMARY or not (stage / name).exists():
                (out / name).unlink(missing_ok=True)
        for file in sorted(stage.iterdir(), key=lambda file: file.name == SUMMARY):
            file.replace(out / file.name)


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl-C and SIGTERM take effect afterwards."""
    is_main = threading.current_thread() is threading.main_thread()
    held = [
        number for number in _ENDING_SIGNALS if is_main and signal.getsignal(number) is not None
    ]
    came: list[int] = []
    handlers = [signal.signal(number, lambda which, _: came.append(which)) for number in held]
    try:
        yield
    finally:
        for number, handler in zip(held, handlers, strict=True):
            signal.signal(number, handler)
        for which in came:
            signal.raise_signal(which)
