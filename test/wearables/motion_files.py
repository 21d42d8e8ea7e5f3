"""Small motion files, and how to compare what is read from them."""

import numpy as np
import openpyxl
from motions import SKELETON, poses_of, swaying
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_model import SEGMENTS
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

MOTION = poses_of(swaying(30, 0.2))


def assert_same(found, expected, distance=2e-3):
    assert (
        np.degrees(np.abs(rotations.difference(found.orientations, expected.orientations))).max()
        < 0.5
    )
    np.testing.assert_allclose(found.positions, expected.positions, atol=distance)


def write_workbook(path, *titles):
    book, turns = openpyxl.Workbook(), Rotation.from_quat(MOTION.orientations.reshape(-1, 4))
    book.active.title = "General Information"
    book.active.append(["Frame Rate", 30])
    sheets = {
        "Segment Orientation - Quat": (("q0", "q1", "q2", "q3"), np.roll(turns.as_quat(), 1, -1)),
        "Segment Orientation - Euler": ("xyz", turns.as_euler("xyz", degrees=True)),
        "Segment Position": ("xyz", MOTION.positions),
    }
    for title in titles:
        sheet, (parts, values) = book.create_sheet(title), sheets[title]
        sheet.append(["Frame", *(f"{name} {part}" for name in SEGMENTS for part in parts)])
        for frame, row in enumerate(values.reshape(len(MOTION), -1).tolist()):
            sheet.append([frame, *row])
    book.save(path)
    return book


def mvnx_text(folder):
    """MOTION as MVNX, with a letter that is not ASCII."""
    write_mvnx(folder / "clean.mvnx", SKELETON, MOTION, 30)
    return (folder / "clean.mvnx").read_text().replace("<subject ", '<subject by="Müller" ')
