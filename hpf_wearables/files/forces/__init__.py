"""A reader for each kind of force file."""

from pathlib import Path

from hpf_core.errors import InputError
from hpf_wearables.files.file_format import FilePath, read_as_any, suffixes_of
from hpf_wearables.files.forces import c3d, ft_shoes, loadsol, nexus, opensim, shoe_table
from hpf_wearables.files.forces.channel import ForceChannel

FORCE_FORMATS = (
    c3d.FORMAT,
    ft_shoes.FORMAT,
    loadsol.FORMAT,
    nexus.FORMAT,
    opensim.FORMAT,
    shoe_table.FORMAT,
)
FORCE_SUFFIXES = suffixes_of(FORCE_FORMATS)


def may_hold_forces(path: Path) -> bool:
    """By its suffix, but a text file by its content, since most are notes."""
    suffix = Path(path.name.removesuffix(".gz")).suffix.lower()
    try:
        if suffix == ".txt":
            return loadsol.recognises(path) or nexus.recognises(path)
        return suffix in FORCE_SUFFIXES
    except InputError:
        return False


def read_force_file(path: FilePath) -> list[ForceChannel]:
    """The channels of a file in any of `FORCE_FORMATS`. The content tells which."""
    remedy = "A shoe table has a header with time, left_fx, left_fy, ..."
    return read_as_any(path, FORCE_FORMATS, holding="forces", remedy=remedy)
