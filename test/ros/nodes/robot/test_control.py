"""Controllers and the simulator, closed loop over DDS."""

import dataclasses
import signal
from pathlib import Path

import numpy as np
import pytest
from geometry_msgs.msg import PoseStamped, Twist
from ros_harness import Repeating, changed, free_port, interrupt, only, stamp_of, wait_until
from sensor_msgs.msg import Joy

from hpf_control import presets
from hpf_model import InputError
from hpf_model.robots import robot_path
from hpf_ros.graphs.human import LiveOptions, live_graph
from hpf_ros.graphs.robot import ControlOptions, control_graph
from hpf_ros.messages import payloads, topics

STATES = topics.JOINT_STATES.under("robot")
BASE = topics.BASE.under("robot")
COMMANDS = topics.JOINT_COMMANDS.under("robot")
SIGNALS = topics.CONTROL_SIGNALS.under("robot")
HANDS = topics.HAND_REFERENCES.under("robot")
CAMERA = topics.CAMERA.under("robot")


def latest(network, topic):
    return wait_until(lambda: network.take(topic))[-1]


def values(network, topic):
    message = latest(network, topic)
    return dict(zip(message.name, message.position, strict=True))


def test_it_stands_up_once_enabled_and_holds_when_the_robot_falls_silent(network):
    controller, simulator = only(
        control_graph("partner_aware", ControlOptions()), "partner_aware", "simulator"
    )
    network.listen(BASE, STATES, COMMANDS, SIGNALS)
    network.start_apart(controller)
    assert network.call("/robot/partner_aware/enable") == (False, "no data on joint_states")
    plant = network.start_apart(simulator)
    network.hear(partner_aware="disabled", simulator="joints hold")
    seated = latest(network, BASE).pose.pose.position.z
    assert network.count(COMMANDS) == 0

    wait_until(lambda: network.call("/robot/partner_aware/enable")[0])
    wait_until(lambda: values(network, SIGNALS)["arrived"], 90)
    assert latest(network, BASE).pose.pose.position.z > seated + 0.1
    assert not latest(network, COMMANDS).position
    assert network.call("/robot/partner_aware/enable") == (True, "already enabled")
    assert interrupt(plant) == 0
    network.hear(partner_aware="holding until enabled again: no data on")
    commands = network.take(COMMANDS)
    held = commands[-1]
    last_good = [command for command in commands if not command.position][-1]
    assert held.effort == last_good.effort
    assert held.position == pytest.approx(network.take(STATES)[-1].position, abs=0.05)


def test_a_path_of_ones_own_is_followed_until_an_input_is_nan(network, tmp_path):
    graph = control_graph(
        "advancement", ControlOptions(scenario="arm-advancement", start_enabled=True)
    )
    controller, simulator = only(graph, "advancement", "simulator")
    (tmp_path / "arm.urdf").write_text(presets.panda().urdf)
    path = {"task": "path", "link": "panda_hand", "waypoints": (0.0, 0.1, 0.0), "durations": (1.0,)}
    with pytest.raises(InputError, match="each of durations"):
        network.start_here(
            changed(controller, **path | {"urdf": str(robot_path("panda")), "durations": ()})
        )
    network.listen(STATES, SIGNALS)
    network.start_here(changed(controller, urdf=str(tmp_path / "arm.urdf"), **path))
    network.start_apart(simulator)
    wait_until(lambda: values(network, SIGNALS)["psi"] > 1.2)
    joints = np.array(latest(network, STATES).position)
    poses = presets.panda().link_poses(np.zeros(3), np.array([0, 0, 0, 1.0]), joints)
    (_, sideways, _), _ = poses["panda_hand"]
    assert sideways == pytest.approx(0.1, abs=0.002)

    publish = network.publisher(topics.measured_wrench("panda_hand").under("robot"))

    def send_nan():
        stamp = stamp_of(latest(network, STATES)) + 10**7
        publish(payloads.encode_wrench(stamp, "", np.full(6, np.nan)))

    with Repeating(send_nan, 0.001):
        network.hear(advancement="NaN")


def test_it_refuses_to_start_from_the_wrong_pose(network):
    graph = control_graph("advancement", ControlOptions(scenario="leg-advancement"))
    controller, simulator = only(graph, "advancement", "simulator")
    network.listen(COMMANDS)
    network.start_here(controller)
    network.start_apart(changed(simulator, scenario="standing"))
    refusal = False, "r_foot is not at the start of its path"
    wait_until(lambda: network.call("/robot/advancement/enable") == refusal)
    assert network.count(COMMANDS) == 0


def test_the_whole_chain_from_the_suits_datagrams_to_a_walking_robot(network, data):
    port = free_port()
    graph = live_graph(LiveOptions(port=port, robot="icub", teleop=True))
    network.listen(BASE, STATES, SIGNALS, HANDS)
    for spec in only(graph, "xsens_driver", "retargeting", "walking", "simulator"):
        if spec.name == "walking":  # a loaded test machine stalls for longer than a lab's
            spec = changed(spec, devices=dataclasses.replace(spec.settings.devices, timeout=2.0))
        network.start_apart(spec)
    network.hear(walking="the suit is silent", retargeting="no data", xsens_driver="")
    suit = network.run(
        "hpf",
        "stream",
        data / "mvnx/squat_walk_v4_30hz.mvnx",
        "--to",
        f"127.0.0.1:{port}",
        "--loop",
    )
    network.hear(walking="following")
    wait_until(lambda: abs(values(network, STATES)["l_elbow"] - 0.7) > 0.2)

    joy = Joy(axes=[0, 0, 0, 0, -1.0, 0], buttons=[0] * 9 + [1])
    twist = Twist()
    head = PoseStamped()
    twist.linear.x = 1.0
    head.pose.orientation.z = np.sin(0.3)
    head.pose.orientation.w = np.cos(0.3)
    devices = [
        (network.publisher(topic.under("robot")), message)
        for topic, message in (
            (topics.JOYPAD, joy),
            (topics.VELOCITY, twist),
            (topics.HEADSET, head),
        )
    ]
    with Repeating(lambda: [publish(message) for publish, message in devices]):
        network.hear(walking="clamped")
        wait_until(lambda: latest(network, BASE).pose.pose.position.x > 0.4, 90)
        assert values(network, HANDS) == pytest.approx({"left": 1, "right": 0}, abs=0.01)
        assert abs(values(network, STATES)["neck_yaw"]) == pytest.approx(0.6, abs=0.1)
        joy.buttons[9] = 0
        network.hear(walking="dead-man")
        wait_until(lambda: values(network, SIGNALS)["state"] == 1)
        joy.buttons[9] = 1
        wait_until(lambda: values(network, SIGNALS)["state"] == 2)
    with Repeating(lambda: devices[0][0](joy)):
        network.hear(walking="velocity command is silent")
        interrupt(suit)
        network.hear(walking="the suit is silent")
    assert values(network, SIGNALS)["state"] == 1
    assert latest(network, BASE).pose.pose.position.z > 0.55
    network.listen(CAMERA)
    image = latest(network, CAMERA)
    assert (image.encoding, len(image.data)) == ("rgb8", 3 * image.width * image.height)
    assert np.std(image.data) > 20


def test_the_balancing_node_changes_feet_on_request(network):
    graph = live_graph(LiveOptions(robot="icub", teleop=True, controller="balancing"))
    network.listen(SIGNALS, STATES)
    for spec in only(graph, "balancing", "simulator"):
        network.start_apart(spec)
    publish = network.publisher(topics.JOINT_REFERENCES.under("robot"))
    rest = latest(network, STATES)

    def operate():
        rest.header.stamp.sec += 1
        publish(rest)

    with Repeating(operate):
        network.hear(balancing="following")
        assert values(network, SIGNALS)["state"] == 1
        assert network.call("/robot/balancing/stand_on_right")[0]
        wait_until(lambda: values(network, SIGNALS)["state"] == 3, 90)
        assert values(network, SIGNALS)["com_ref_y"] < -0.06
    assert network.call("/robot/balancing/disable") == (True, "disabled")
    network.hear(balancing="disabled: call /robot/balancing/enable")
    assert network.parameter("/robot/balancing", "balancing.support").string_value == "both"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_control_loops_process_ends_with_hpf_live(network, ending):
    process = network.run("hpf", "live", "--robot", "icub", "--teleop", "--port", free_port())
    network.hear(walking="the suit is silent", retargeting="no data")
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    process.send_signal(ending)
    assert process.wait() == (0 if ending == signal.SIGINT else -ending)
    assert children
    wait_until(lambda: not any(Path(f"/proc/{child}/cwd").exists() for child in children))
    assert "Traceback" not in process.log.read_text()
