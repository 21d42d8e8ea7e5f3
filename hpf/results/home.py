"""Where a result's files are while Python holds it."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hpf.paths import PathOrText, as_path


class Home:
    """The user's folder, or without one a temporary folder that goes when this object does."""

    def __init__(self, folder: PathOrText | None = None, inputs: Sequence[Path] = ()) -> None:
        """`inputs` are the files that the result is made from. One that is loaded has none."""
        self.inputs = tuple(path.absolute() for path in inputs)
        self._is_temporary = folder is None
        if folder is None:
            folder = tempfile.mkdtemp(prefix="hpf-")
            weakref.finalize(self, _remove, folder, os.getpid())
        self.path = as_path(folder).absolute()

    def __reduce__(self) -> tuple[Any, ...]:
        """A temporary folder travels whole, since the process that made it may end."""
        if not self._is_temporary:
            return Home, (self.path, self.inputs)
        files = filter(Path.is_file, self.path.rglob("*"))
        contents = {file.relative_to(self.path): file.read_bytes() for file in files}
        return _with_files, (contents, self.inputs)


def _with_files(contents: dict[Path, bytes], inputs: Sequence[Path] = ()) -> Home:
    home = Home(None, inputs)
    for name, content in contents.items():
        (home.path / name).parent.mkdir(parents=True, exist_ok=True)
        (home.path / name).write_bytes(content)
    return home


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork of it
        shutil.rmtree(folder, ignore_errors=True)
