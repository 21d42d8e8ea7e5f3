"""MVN's Excel export against the MVNX of the same recording."""

import zipfile

import numpy as np
import pytest
from wearables.motion_files import MOTION, assert_same, write_workbook

from hpf_model import InputError
from hpf_wearables import read_motion


@pytest.mark.slow
def test_the_workbook_is_its_mvnx_even_with_a_stray_byte(data, tmp_path):
    with (
        zipfile.ZipFile(data / "exports" / "squat_walk_15hz.xlsx") as original,
        zipfile.ZipFile(tmp_path / "stray.xlsx", "w") as copy,
    ):
        for name in original.namelist():
            copy.writestr(name, original.read(name).replace(b"MVN System", b"M\xfcller"))
    assert b"M\xfcller" in (tmp_path / "stray.xlsx").read_bytes()
    found = read_motion(tmp_path / "stray.xlsx")
    expected = read_motion(data / "mvnx" / "squat_walk_v4_30hz.mvnx")[:][::2]
    np.testing.assert_allclose(found.time, expected.time)
    assert_same(found[:], expected)


def test_euler_angles_will_do_and_a_missing_sheet_names_its_option(tmp_path):
    path = tmp_path / "trial.xlsx"
    write_workbook(path, "Segment Orientation - Euler", "Segment Position")
    assert_same(read_motion(path)[:], MOTION)
    write_workbook(path, "Segment Position")
    with pytest.raises(InputError, match=r"trial.xlsx.*tick 'Segment Orientation - Quat'"):
        read_motion(path)
    book = write_workbook(path, "Segment Orientation - Quat", "Segment Position")
    book["Segment Position"]["C4"] = "oops"
    book.save(path)
    with pytest.raises(InputError, match="Segment Position, row 4, column Pelvis y"):
        read_motion(path)
    book["Segment Position"]["XFD1000000"] = 1
    book.save(path)
    with pytest.raises(InputError, match="over the limit"):
        read_motion(path)
