"""Hidden folders in which results grow. A run holds its stage's lock for as long as it lives."""

import contextlib
import fcntl
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from hpf_core.errors import InputError

_PREFIX = ".hpf-"
_ANY_STAGE = _PREFIX + "[0-9a-f]" * 32
_LOCK = "lock"
_ABANDONED_AFTER = 24 * 3600  # [s] without a change, for a stage that has no lock


@contextlib.contextmanager
def new_stage(out: Path) -> Iterator[Path]:
    """Yields an empty folder on the disk of `out`."""
    # In the nearest folder that exists, so that a failure leaves no new folders.
    home = next(folder for folder in _upwards(out) if folder.exists())
    stage = home / f"{_PREFIX}{uuid.uuid4().hex}"
    with contextlib.ExitStack() as at_end:
        at_end.callback(shutil.rmtree, stage, ignore_errors=True)
        try:
            (stage / "files").mkdir(parents=True)
            lock = at_end.enter_context((stage / "unlocked").open("wb"))
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=out) from None
        with contextlib.suppress(OSError):  # some network disks have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
            (stage / "unlocked").rename(stage / _LOCK)
        yield stage / "files"


def clear_stale_stages(outs: Iterable[Path]) -> None:
    """Remove what killed runs left wherever a stage of one of `outs` can be."""
    for folder in {folder for out in outs for folder in _upwards(out)}:
        with contextlib.suppress(OSError):
            for stage in filter(_is_stale, list(folder.glob(_ANY_STAGE))):
                shutil.rmtree(stage, ignore_errors=True)


@contextlib.contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Wait until no other run is moving files into `folder`, and keep the others waiting."""
    with contextlib.ExitStack() as at_end:
        with contextlib.suppress(OSError):  # it is not there, or its disk has no locks
            descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
            at_end.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield


def _upwards(out: Path) -> tuple[Path, ...]:
    return (out.absolute(), *out.absolute().parents)


def _is_stale(stage: Path) -> bool:
    try:
        if stage.lstat().st_uid != os.geteuid():
            return False
        if not (stage / _LOCK).exists():
            last_change = max(path.lstat().st_mtime for path in (stage, *stage.rglob("*")))
            return time.time() - last_change > _ABANDONED_AFTER
        with (stage / _LOCK).open("r+b") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True
