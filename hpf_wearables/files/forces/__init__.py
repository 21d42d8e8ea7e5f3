"""A reader for each kind of force file."""

from os import PathLike

from hpf_core.errors import InputError
from hpf_core.files import open_binary, open_text
from hpf_wearables.files.forces import c3d, ft_shoes, opensim, shoe_table
from hpf_wearables.files.forces.channel import ForceChannel

FORCE_SUFFIXES = (".csv", ".tsv", ".mot", ".sto", ".c3d", ".log")


def read_force_file(path: str | PathLike[str]) -> list[ForceChannel]:
    """The channels of a shoe table, an OpenSim table, a C3D file or an ftShoe dump."""
    with open_binary(path) as file:
        is_c3d = c3d.recognises(file.read(512), file)
    try:
        if is_c3d:
            return c3d.read(path)
        with open_text(path) as text:
            start = text.read(1 << 16)
        reader = next(kind for kind in (ft_shoes, opensim, shoe_table) if kind.recognises(start))
        return reader.read(path)
    except InputError as error:
        raise error.within(path) from None
