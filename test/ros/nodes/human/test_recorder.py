"""A recording after a crash."""

import time

import pytest
from results import summary
from ros_harness import free_port, wait_until
from rosbags.rosbag2 import Reader

from hpf_ros.bags.reader import Bag
from hpf_ros.messages import topics


def test_after_sigkill_a_recording_opens_and_lacks_under_a_second(network, run_hpf, tmp_path):
    bag = tmp_path / "bag"
    network.listen(topics.JOINT_TORQUES)
    process = network.run("hpf", "live", "--demo", "--port", free_port(), "--record", bag)
    wait_until(lambda: network.count(topics.JOINT_TORQUES) > 90)
    killed = time.time_ns()
    process.kill()
    process.wait()
    with Reader(bag) as reader:  # a kill within a write is rare, and gets a rerun
        names = {connection.topic for connection, _, _ in reader.messages()}
    assert {"/tf", "/human/markers", "/human/robot_description"} <= names
    assert killed - max(stamp for stamp, _, _ in Bag(bag).messages(["suit/segments"])) < 1e9
    assert run_hpf("estimate", bag, "--out", tmp_path / "out")[0] == 0
    assert summary(tmp_path / "out")["mass_kg"] == pytest.approx(70, abs=0.3)

    again = network.run("hpf", "live", "--port", free_port(), "--record", bag)
    assert (again.wait(), "already exists" in again.log.read_text()) == (2, True)
