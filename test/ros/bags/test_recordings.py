"""Recordings as bags that other tools read, and bags as recordings."""

import numpy as np
import pytest
from mcap.reader import make_reader
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import summary, table
from rosbags.highlevel import AnyReader
from rosbags.rosbag2 import Reader, Writer
from scipy.spatial.transform import Rotation

from hpf_core.yaml_file import dump_parameters
from hpf_model import SEGMENTS
from hpf_ros.bags.writer import STORAGE_FILE, BagWriter
from hpf_ros.messages import cdr, payloads, topics
from hpf_wearables.calibration import Calibration
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

MOTION = swaying(60, size=0.05)


@pytest.fixture
def converted(run_hpf, tmp_path):
    write_mvnx(tmp_path / "motion.mvnx", SKELETON, MOTION, 60)
    (tmp_path / "shoes.csv").write_text(standing_shoes())
    trial = tmp_path / "motion.mvnx", "--forces", tmp_path / "shoes.csv", "--mass", 70
    assert run_hpf("convert", *trial, "--out", tmp_path / "bag")[0] == 0
    assert run_hpf("estimate", *trial, "--out", tmp_path / "direct")[0] == 0
    return tmp_path / "bag"


@pytest.mark.slow
def test_a_converted_bag_decodes_from_its_own_schemas_and_its_tf_is_the_suit(converted):
    with (converted / STORAGE_FILE).open("rb") as file:
        statistics = make_reader(file, validate_crcs=True).get_summary().statistics
    with AnyReader([converted]) as reader:
        assert reader.message_count == statistics.message_count
        latched = {c.topic for c in reader.connections if c.ext.offered_qos_profiles[0].depth == 1}
        last = {c.topic: reader.deserialize(data, c.msgtype) for c, _, data in reader.messages()}
    assert latched == {"/human/robot_description", "/human/suit/skeleton", "/human/force_source"}
    assert {"/human/markers", "/human/joint_torques", "/human/joint_states"} <= last.keys()
    poses = {"world": (np.zeros(3), Rotation.identity())}
    for link in last["/tf"].transforms:
        position, turn = poses[link.header.frame_id]
        p = link.transform.translation
        q = link.transform.rotation
        relative = Rotation.from_quat([q.x, q.y, q.z, q.w])
        poses[link.child_frame_id] = position + turn.apply([p.x, p.y, p.z]), turn * relative
    found = [poses[f"human/{name}"][0] for name in SEGMENTS]
    np.testing.assert_allclose(found, MOTION.positions[-1], atol=1e-4)


@pytest.mark.parametrize("storage", ["mcap", "sqlite3"])
@pytest.mark.slow
def test_a_bag_gives_the_torques_of_its_files(run_hpf, converted, tmp_path, storage):
    if storage == "sqlite3":
        with Reader(converted) as reader, Writer(tmp_path / "db", version=8) as writer:
            copies = {
                c.id: writer.add_connection(f"/lab{c.topic}", c.msgtype, typestore=cdr.typestore())
                for c in reader.connections
            }
            for connection, stamp, data in reader.messages():
                writer.write(copies[connection.id], stamp, data)
        converted = tmp_path / "db"
    assert run_hpf("estimate", converted, "--out", tmp_path / "out")[0] == 0
    found, direct = (table(tmp_path / name / "joint_torques.csv") for name in ("out", "direct"))
    np.testing.assert_allclose(found.tolist(), direct.tolist(), atol=1e-3)
    assert summary(tmp_path / "out")["mass_source"] == "from the bag"


def test_a_calibration_in_the_middle_of_a_bag_adds_no_acceleration(estimated, tmp_path):
    writer = BagWriter(tmp_path / "bag")
    start = 10**18
    tilted = Calibration(corrections={"T8": (0, np.sin(0.05), 0, np.cos(0.05))})
    for frame, sample in enumerate(poses_of(swaying(60, size=0))):
        stamp = start + frame * 10**9 // 60
        if frame == 60:
            text = payloads.encode_text(dump_parameters(tilted))
            writer.write(topics.CALIBRATION.under("human"), stamp, text)
        data = payloads.encode_segments(stamp, sample)
        writer.write(topics.SUIT_SEGMENTS.under("human"), stamp, data)
    writer.close()
    torque = table(estimated(tmp_path / "bag", "--mass", 70) / "joint_torques.csv")["jL5S1_roty"]
    assert abs(torque[-1] - torque[0]) > 1
    assert max(np.ptp(torque[:60]), np.ptp(torque[60:])) < 0.1
