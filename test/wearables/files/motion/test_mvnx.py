"""Reading MVNX: real exports, and our own with what real ones vary in."""

import dataclasses
import re

import numpy as np
import pytest
from motions import SKELETON, poses_of, swaying

from hpf_core import rotations
from hpf_wearables import read_motion
from hpf_wearables.files.motion.mvnx_writer import write_mvnx
from hpf_wearables.recording import skeleton_mismatch


@pytest.fixture
def path(tmp_path):
    return tmp_path / "motion.mvnx"


@pytest.mark.parametrize(
    ("name", "rate", "sensors"),
    [("kick_v3_240hz", 240, 17), ("upper_body_v4_60hz", 60, 11), ("squat_walk_v4_30hz", 30, 0)],
)
def test_real_exports_fit_their_skeletons(data, name, rate, sensors):
    recording = read_motion(data / "mvnx" / f"{name}.mvnx")
    motion = recording[:]
    assert (recording.rate, recording.warnings) == (rate, ())
    np.testing.assert_allclose(np.diff(motion.time), 1 / rate)
    assert (
        skeleton_mismatch(recording.skeleton, motion.positions, motion.orientations).mean() < 2e-3
    )
    readings = motion.sensor_accelerations
    assert sensors == (0 if readings is None else np.isfinite(readings[0, :, 0]).sum())


@pytest.mark.parametrize("motion", [swaying(60), poses_of(swaying(60))], ids=["all", "poses"])
def test_what_is_written_is_read(path, motion):
    write_mvnx(path, SKELETON, motion, 60)
    recording = read_motion(path)
    expected = motion.arrays()
    expected.pop("angular_accelerations", None)  # MVN's own are half a sample late
    assert recording[:].arrays().keys() == expected.keys()
    for name, values in recording[:].arrays().items():
        np.testing.assert_allclose(values, expected[name], atol=1e-5)
    np.testing.assert_allclose(recording.skeleton.offsets, SKELETON.offsets, atol=1e-6)


def test_props_and_fingers_are_skipped(path):
    motion = poses_of(swaying(30))
    write_mvnx(path, SKELETON, motion, 30)
    text = path.read_text().replace("</orientation>", " 1 0 0 0</orientation>")
    fingers = f"<orientationFingersLeft>{'1 0 0 0 ' * 20}</orientationFingersLeft>"
    text = text.replace("</position>", f" 9 9 9</position>{fingers}")
    path.write_text(text.replace("</segments>", '<segment label="Prop1" id="24"/></segments>'))
    np.testing.assert_allclose(read_motion(path)[:].positions, motion.positions, atol=1e-5)


def test_dropped_frames_keep_their_place_in_time(path):
    motion = poses_of(swaying(60))
    write_mvnx(path, SKELETON, motion, 60)
    path.write_text(
        re.sub(r'<frame [^>]*index="(10|11)".*?</frame>', "", path.read_text(), flags=re.S)
    )
    np.testing.assert_allclose(read_motion(path).time, np.delete(motion.time, [10, 11]), atol=1e-9)


@pytest.mark.parametrize(("heading", "kept"), [(5, True), (90, False), (180, False)])
def test_accelerometers_in_another_heading_are_left_out(path, heading, kept):
    motion = swaying(60)
    turn = rotations.exp([0, 0, np.radians(heading)])
    readings = rotations.rotate(turn, motion.linear_accelerations)
    write_mvnx(path, SKELETON, dataclasses.replace(motion, sensor_accelerations=readings), 60)
    recording = read_motion(path)
    assert (recording[:].sensor_accelerations is not None) == kept
    assert kept or f"{heading} degrees" in recording.warnings[0]
