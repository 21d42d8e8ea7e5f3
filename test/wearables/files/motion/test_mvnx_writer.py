"""What the MVNX writer leaves out and refuses."""

import dataclasses

import pytest
from lxml import etree
from motions import SKELETON, swaying

from hpf_model import InputError
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.samples import Motion

MOTION = swaying(10)


def test_the_writer_leaves_out_what_is_missing_and_keeps_gaps(tmp_path):
    kept, motion = [4, 5, 8], MOTION
    poses = Motion(motion.time[kept], motion.positions[kept], motion.orientations[kept])
    write_mvnx(tmp_path / "poses.mvnx", SKELETON, poses, 10)
    document = etree.parse(tmp_path / "poses.mvnx")
    assert document.find(".//{*}sensors") is None
    frames = document.findall(".//{*}frame[@type='normal']")
    assert [(frame.get("index"), len(frame)) for frame in frames] == [("0", 2), ("1", 2), ("4", 2)]


def test_the_writer_names_what_it_cannot_write(tmp_path):
    short = dataclasses.replace(MOTION, positions=MOTION.positions[:, :5])
    for name, motion, rate, cause in (
        ("a.mvnx", short, 10, "positions have shape"),
        ("a.mvnx", MOTION[:0], 10, "at least one frame"),
        ("a.mvnx", MOTION, 0, "rate of 0"),
        ("missing/a.mvnx", MOTION, 10, "cannot be written"),
    ):
        with pytest.raises(InputError, match=cause):
            write_mvnx(tmp_path / name, SKELETON, motion, rate)
    assert not list(tmp_path.iterdir())
