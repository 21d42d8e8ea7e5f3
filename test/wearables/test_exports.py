"""MVN's Excel export and BVH against the MVNX of the same recording, and MVNX as people save it."""

import contextlib
import gzip
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from motions import SKELETON, poses_of, swaying
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_model import SEGMENTS, InputError
from hpf_wearables import read_motion
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

MOTION = poses_of(swaying(30, 0.2))
CHANNELS = "CHANNELS 3 Yrotation Xrotation Zrotation"


def assert_same(found, expected, distance=2e-3):
    assert (
        np.degrees(np.abs(rotations.difference(found.orientations, expected.orientations))).max()
        < 0.5
    )
    np.testing.assert_allclose(found.positions, expected.positions, atol=distance)


def test_the_workbook_is_its_mvnx_even_with_a_stray_byte(data, tmp_path):
    with (
        zipfile.ZipFile(data / "exports" / "squat_walk_15hz.xlsx") as original,
        zipfile.ZipFile(tmp_path / "stray.xlsx", "w") as copy,
    ):
        for name in original.namelist():
            copy.writestr(name, original.read(name).replace(b"MVN System", b"M\xfcller"))
    found = read_motion(tmp_path / "stray.xlsx")
    expected = read_motion(data / "mvnx" / "squat_walk_v4_30hz.mvnx")[:][::2]
    np.testing.assert_allclose(found.time, expected.time)
    assert_same(found[:], expected)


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


def edited_bvh(data, variant):
    head, _, rest = (data / "exports" / "upper_body_60hz.bvh").read_text().partition("MOTION")
    rows = np.loadtxt(rest.splitlines()[3:])
    if variant == "mm":
        head = re.sub(r"-?\d+\.\d+", lambda number: f"{10 * float(number[0])}", head)
        rows[:, :3] *= 10
    elif variant == "no reference":
        rows = rows[1:]
    elif variant == "prop":
        prop = f"JOINT Prop1\n{{\nOFFSET 1 2 3\n{CHANNELS}\nEnd Site\n{{\nOFFSET 0 1 0\n}}\n}}\n"
        head = head.replace("JOINT LeftCollar", prop + "JOINT LeftCollar")
        rows = np.insert(rows, [36] * 3, 45.0, axis=1)
    elif variant == "z up":
        head = re.sub(r"OFFSET (\S+) (\S+) (\S+)", r"OFFSET \3 \1 \2", head)
        head = re.sub(
            "[XYZ](?=posi|rota)", lambda axis: {"X": "Y", "Y": "Z", "Z": "X"}[axis[0]], head
        )
    lines = (" ".join(map(str, row)) for row in rows)
    return f"{head}MOTION\nFrames: {len(rows)}\nFrame Time: 0.016667\n" + "\n".join(lines)


@pytest.mark.parametrize("variant", ["as exported", "mm", "no reference", "prop", "z up"])
def test_the_bvh_is_its_mvnx(data, tmp_path, variant):
    (tmp_path / "trial.bvh").write_text(edited_bvh(data, variant))
    found = read_motion(tmp_path / "trial.bvh")
    assert found.rate == 60
    assert_same(found[:], read_motion(data / "mvnx" / "upper_body_v4_60hz.mvnx")[1:], 5e-3)


@pytest.fixture
def mvnx(tmp_path):
    write_mvnx(tmp_path / "clean.mvnx", SKELETON, MOTION, 30)
    return (tmp_path / "clean.mvnx").read_text().replace("<subject ", '<subject by="Müller" ')


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_mvnx_in_any_encoding_whatever_it_declares(mvnx, tmp_path, encoding, ending, pack):
    (tmp_path / "trial").write_bytes(pack(f"\n{mvnx}".replace("\n", ending).encode(encoding)))
    assert_same(read_motion(tmp_path / "trial")[:], MOTION, 1e-5)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    st.sampled_from(["mvnx", "bvh", "gzip", "xlsx"]),
    st.floats(0, 1),
    st.integers(0, 40),
    st.binary(max_size=6) | st.sampled_from([b"-1", b"1e999", b"}", b"\n", b"0", b"nan"]),
)
def test_any_damage_gives_a_sound_recording_or_an_input_error(
    data, mvnx, tmp_path, kind, where, cut, patch
):
    if not (book := tmp_path / "book.xlsx").exists():
        write_workbook(book, "Segment Orientation - Quat", "Segment Position")
    lines = (
        (data / "exports" / "upper_body_60hz.bvh")
        .read_bytes()
        .replace(b": 112", b": 3")
        .splitlines()
    )
    clean = {
        "mvnx": mvnx.encode(),
        "gzip": gzip.compress(mvnx.encode()),
        "bvh": b"\n".join(lines[:-109]),
        "xlsx": book.read_bytes(),
    }[kind]
    start = int(where * len(clean))
    (tmp_path / "damaged").write_bytes(clean[:start] + patch + clean[start + cut :])
    with contextlib.suppress(InputError):
        motion = read_motion(tmp_path / "damaged")[:]
        assert np.isfinite(motion.positions).all()
        np.testing.assert_allclose(np.linalg.norm(motion.orientations, axis=-1), 1)
