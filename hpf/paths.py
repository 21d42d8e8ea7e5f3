"""Paths as users give them."""

from os import PathLike
from pathlib import Path

from hpf_core.errors import InputError

PathOrText = str | PathLike[str]


def as_path(value: object) -> Path:
    if not isinstance(value, str | PathLike):
        raise InputError(f"found a {type(value).__name__} where the path of a file was expected")
    return Path(value).expanduser()
