"""A reader for each kind of motion file."""

from os import PathLike

from hpf_wearables.files.file_format import read_as_any, suffixes_of
from hpf_wearables.files.motion import bvh, mvnx, workbook
from hpf_wearables.recording import Recording

MOTION_FORMATS = (
    mvnx.FORMAT,
    bvh.FORMAT,
    workbook.FORMAT,
)
MOTION_SUFFIXES = suffixes_of(MOTION_FORMATS)


def read_motion(path: str | PathLike[str]) -> Recording:
    """The recording in an MVNX, an Excel export or a BVH of MVN's. The content tells which."""
    remedy = "In MVN, export the trial as MVNX. A rosbag2 is a folder of .mcap or .db3 files."
    return read_as_any(path, MOTION_FORMATS, holding="motion", remedy=remedy)
