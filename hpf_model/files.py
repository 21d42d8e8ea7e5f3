"""Open users' files, with errors that name the cause."""

import os
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from hpf_model.errors import InputError


def open_binary(path: str | PathLike[str]) -> BinaryIO:
    """`path` opened for reading."""
    try:
        return Path(path).open("rb")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=path) from None


def read_bytes(path: str | PathLike[str]) -> bytes:
    """The whole of a small file."""
    with open_binary(path) as file:
        return file.read()


def replace_text(path: Path, text: str) -> None:
    """Write a text file such that it is never seen, or left, half written."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)
