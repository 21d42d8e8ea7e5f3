"""A kind of file: how it is called, told from others, and read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Generic, TypeVar

from hpf_core.errors import InputError
from hpf_core.files import open_text

FilePath = str | PathLike[str]
Content = TypeVar("Content")


@dataclass(frozen=True, kw_only=True)
class FileFormat(Generic[Content]):
    """Each reader's module has one, as `FORMAT`."""

    name: str  # as users know it
    suffixes: tuple[str, ...]  # in lower case; they serve only to find files in a folder
    recognises: Callable[[FilePath], bool]  # by the content, whatever the file is called
    read: Callable[[FilePath], Content]


def suffixes_of(formats: Sequence[FileFormat[Content]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(suffix for kind in formats for suffix in kind.suffixes))


def read_as_any(
    path: FilePath, formats: Sequence[FileFormat[Content]], *, holding: str, remedy: str
) -> Content:
    """Read with the first format that recognises the file.

    If none does, the error names the formats, what they are `holding`, and the `remedy`.
    """
    is_folder = Path(path).is_dir()
    try:
        for kind in formats:
            if not is_folder and kind.recognises(path):
                return kind.read(path)
    except InputError as error:
        raise error.within(path) from None
    if is_folder:
        cause = f"this is a folder, not a file of {holding}"
    elif Path(path).stat().st_size == 0:
        cause = "the file is empty"
    else:
        cause = f"this is in no known format of {holding}"
    *others, last = (kind.name for kind in formats)
    known = f"For {holding}, hpf reads these: {', '.join(others)} and {last}."
    raise InputError(cause, file=path, remedy=f"{known} {remedy}")


def first_text(path: FilePath, characters: int = 1 << 16) -> str:
    """The start of a text file, by which to recognise it."""
    with open_text(path) as file:
        return file.read(characters)
