"""A reader for each kind of force file."""

from pathlib import Path

from hpf_core.errors import InputError
from hpf_wearables.files.file_format import FilePath, read_as_any, suffixes_of
from hpf_wearables.files.forces import c3d, ft_shoes, loadsol, opensim, shoe_table
from hpf_wearables.files.forces.channel import ForceChannel

FORCE_FORMATS = (
    c3d.FORMAT,
    ft_shoes.FORMAT,
    loadsol.FORMAT,
    opensim.FORMAT,
    shoe_table.FORMAT,  # last, as it takes any file
)
FORCE_SUFFIXES = suffixes_of(FORCE_FORMATS)


def may_hold_forces(path: Path) -> bool:
    """By its suffix, but a text file by its content, since most are notes."""
    suffix = Path(path.name.removesuffix(".gz")).suffix.lower()
    try:
        return loadsol.recognises(path) if suffix == ".txt" else suffix in FORCE_SUFFIXES
    except InputError:
        return False


def read_force_file(path: FilePath) -> list[ForceChannel]:
    """The channels of a file in any of `FORCE_FORMATS`. The content tells which."""
    return read_as_any(path, FORCE_FORMATS, remedy="Save the forces as a shoe table.")
