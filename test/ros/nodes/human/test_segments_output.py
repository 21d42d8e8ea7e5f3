"""Torques wait for later samples and keep their stamps, and angles do not wait."""

import time

import pytest
from motions import poses_of, swaying
from ros_harness import only, stamp_of, wait_until

from hpf_ros.graphs.human import LiveOptions, live_graph
from hpf_ros.messages import payloads, topics
from hpf_ros.nodes.human import segments_output

pytestmark = pytest.mark.slow

RATE = 60
LAG = 3  # samples in the graph's look-ahead


@pytest.fixture
def send(network):
    """A function that starts the nodes, and returns one that sends frames and gives the stamps."""

    def start():
        network.listen(topics.JOINT_STATES, topics.BASE, topics.JOINT_TORQUES)
        for spec in only(live_graph(LiveOptions(mass=70)), "kinematics", "dynamics"):
            network.start_here(spec)
        publish = network.publisher(topics.SUIT_SEGMENTS)
        network.hear(kinematics="no data", dynamics="no joint states")
        samples, origin = list(poses_of(swaying(RATE, 2))), time.time_ns()

        def send_frames(frames):
            stamps = [origin + frame * 10**9 // RATE for frame in frames]
            for frame, stamp in zip(frames, stamps, strict=True):
                publish(payloads.encode_segments(stamp, samples[frame]))
            return stamps

        return send_frames

    return start


def stamps_on(network, topic, count):
    wait_until(lambda: network.count(topic) >= count)
    time.sleep(0.1)  # for any that should not come
    return [stamp_of(message) for message in network.take(topic)]


def test_angles_go_out_at_once_and_torques_after_the_look_ahead(network, send, monkeypatch):
    monkeypatch.setattr(segments_output, "_STOPPED", 1e3)  # so that only samples end a wait
    send_frames = send()
    stamps = send_frames(range(20))
    assert stamps_on(network, topics.JOINT_STATES, 20) == stamps
    assert stamps_on(network, topics.BASE, 20) == stamps
    assert stamps_on(network, topics.JOINT_TORQUES, 20 - LAG) == stamps[:-LAG]

    after_a_gap = send_frames(range(60, 70))
    assert stamps_on(network, topics.JOINT_TORQUES, 10) == stamps[-LAG:] + after_a_gap[:-LAG]


def test_the_last_torques_come_when_the_suit_stops(network, send):
    send_frames = send()
    for frames in (range(20), range(20, 30)):
        stamps = send_frames(frames)
        assert stamps_on(network, topics.JOINT_TORQUES, len(frames)) == stamps
