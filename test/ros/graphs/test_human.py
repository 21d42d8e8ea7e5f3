"""Which nodes a person's graphs have, and how they are set."""

import subprocess
import sys

import pytest

from hpf_model import InputError
from hpf_ros.bags.writer import BagWriter
from hpf_ros.graphs.human import LiveOptions, ReplayOptions, live_graph, replay_graph
from hpf_ros.messages import topics


def settings_by_name(graph):
    return {spec.name: spec.settings for spec in graph}


def test_a_real_robot_waits_for_the_service_and_a_joypad():
    nodes = settings_by_name(live_graph(LiveOptions(robot="icub", teleop=True, simulator=False)))
    assert "simulator" not in nodes
    assert not nodes["walking"].start_enabled
    assert nodes["walking"].devices.require_joypad
    with pytest.raises(InputError, match="iCub only"):
        live_graph(LiveOptions(robot="g1", teleop=True))


@pytest.mark.parametrize(
    ("recorded", "links", "sensors"),
    [
        ((), ("LeftFoot", "RightFoot"), ()),
        (("shoes/left/rear",), ("LeftFoot",), ("shoes/left/rear",)),
        (("shoes/left/rear", "wrenches/measured/LeftFoot"), ("LeftFoot",), ()),
        (
            ("shoes/left/rear", "wrenches/measured/RightHand"),
            ("LeftFoot", "RightHand"),
            ("shoes/left/rear",),
        ),
    ],
)
def test_a_replay_uses_the_forces_that_the_bag_has(tmp_path, recorded, links, sensors):
    writer = BagWriter(tmp_path)
    for topic in (topics.SUIT_SEGMENTS, *map(topics.sensor, recorded)):
        writer.write(topic.under("human"), 1, b"")
    writer.close()
    nodes = settings_by_name(replay_graph(ReplayOptions(bag=str(tmp_path))))
    assert set(nodes["dynamics"].links) == set(links)
    assert nodes["dynamics"].predict == (not recorded)
    assert nodes["player"].sensors == sensors
    assert ("wrenches" in nodes) == bool(sensors)


@pytest.mark.parametrize(
    ("text", "look_ahead"),
    [
        ("", 0.05),
        ("filter:", 0.05),
        ("filter: {causal: false, cutoff: 8}", 0.05),
        ("filter: {look_ahead: 0}", 0.0),
        ("Filter: {Look-ahead: 0.1}", 0.1),
    ],
)
def test_torques_wait_unless_the_file_names_another_look_ahead(tmp_path, text, look_ahead):
    (config := tmp_path / "live.yaml").write_text(text)
    nodes = settings_by_name(live_graph(LiveOptions(config=str(config))))
    assert nodes["kinematics"].filter.look_ahead == look_ahead
    assert nodes["dynamics"].filter.look_ahead == look_ahead


@pytest.mark.slow
def test_graphs_are_described_without_rclpy():
    check = (
        "import sys, hpf_ros.graphs.human, hpf_ros.graphs.robot; sys.exit('rclpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
