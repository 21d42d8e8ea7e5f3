"""A place for compiled kernels where neither the installation nor the home folder is writable."""

import atexit
import contextlib
import logging
import os
import shutil
import stat
import tempfile
from pathlib import Path

import numba

from hpf_core.errors import InputError

_VARIABLE = "NUMBA_CACHE_DIR"
_REMEDY = f"Set {_VARIABLE} to a lasting folder that you can write."


def ensure_cache_folder() -> None:
    try:
        numba.njit(cache=True)(lambda: None)  # looks for a folder, and compiles nothing
    except RuntimeError:
        folder = _private_folder()
        os.environ[_VARIABLE] = str(folder)  # for worker processes too
        numba.core.config.reload_config()
        message = "Compiled kernels cannot be kept in their usual place, so they go to %s. %s"
        logging.getLogger("hpf").warning(message, folder, _REMEDY)


def _private_folder() -> Path:
    """The same in each run, unless another user could have put code into that one."""
    try:
        folder = Path(tempfile.gettempdir(), f"hpf-kernels-{os.geteuid()}")
        with contextlib.suppress(FileExistsError):
            folder.mkdir(mode=stat.S_IRWXU)
        status = folder.lstat()
        is_only_ours = stat.filemode(status.st_mode) in ("drwx------", "drwx--S---")
        if status.st_uid != os.geteuid() or not is_only_ours:
            folder = Path(tempfile.mkdtemp(prefix="hpf-kernels-"))
            atexit.register(shutil.rmtree, folder, ignore_errors=True)
    except OSError:
        raise InputError("there is no folder for compiled kernels", remedy=_REMEDY) from None
    return folder
