"""A reader for each kind of motion file."""

from os import PathLike

from hpf_core.errors import InputError
from hpf_core.files import open_binary, open_text
from hpf_wearables.files.motion.bvh import read_bvh
from hpf_wearables.files.motion.mvnx import read_mvnx
from hpf_wearables.files.motion.workbook import read_workbook
from hpf_wearables.recording import Recording

MOTION_SUFFIXES = (".mvnx", ".mvnx.gz", ".bvh", ".bvh.gz", ".xlsx")


def read_motion(path: str | PathLike[str]) -> Recording:
    """The recording in an MVNX, an Excel export or a BVH of MVN's. The content tells which."""
    with open_binary(path) as file:
        if file.read(4) == b"PK\x03\x04":
            return read_workbook(path)
    with open_text(path) as text:
        start = text.read(1024).lstrip()
        if start.upper().startswith("HIERARCHY"):
            return read_bvh(path)
        if start and not start.startswith("<"):
            raise InputError(
                "not an MVNX, Excel (.xlsx) or BVH file",
                place="line 1",
                remedy="In MVN, export the trial as MVNX.",
            )
    return read_mvnx(path)
