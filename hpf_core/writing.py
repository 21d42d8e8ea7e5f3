"""Say where a write failed: a full disk's own error names no path."""

import contextlib
import errno
import tempfile
import traceback
from collections.abc import Iterator
from os import PathLike

from hpf_core.errors import InputError

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextlib.contextmanager
def needing_room(
    path: str | PathLike[str], remedy: str = "Free some space, or write elsewhere."
) -> Iterator[None]:
    """Around work that writes to `path`."""
    try:
        yield
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        cause = f"cannot be written: {error.strerror}"
        if _is_of_kernel_cache(error):
            remedy = "Set NUMBA_CACHE_DIR to a folder with room."
            raise InputError(f"the compiled kernels {cause}", remedy=remedy) from None
        raise InputError(cause, file=path, remedy=remedy) from None


@contextlib.contextmanager
def needing_temporary_room() -> Iterator[None]:
    """Around work that may write temporary files."""
    try:
        yield
    except OSError:  # not before, since to look the folder up is to write in it
        with needing_room(tempfile.gettempdir(), "Set TMPDIR to a folder with room."):
            raise


def _is_of_kernel_cache(error: OSError) -> bool:
    """Any first call of a kernel writes there, in the middle of other work."""
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_globals.get("__name__") == "numba.core.caching" for frame, _ in frames)
