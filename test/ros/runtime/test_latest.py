"""Onlookers take the newest message when they look, and no executor takes it from them."""

import time

import pytest
from rclpy.executors import SingleThreadedExecutor
from ros_harness import wait_until

from hpf_ros.messages import cdr, payloads, topics
from hpf_ros.nodes.display.settings import VisualisationSettings
from hpf_ros.runtime.health import Health, Level
from hpf_ros.runtime.latest import Polled
from hpf_ros.runtime.node import HpfNode
from hpf_ros.runtime.process import new_executor


class Onlooker(HpfNode):
    NAME = "onlooker"
    SETTINGS = VisualisationSettings

    def __init__(self, **options):
        super().__init__(**options)
        self.efforts = Polled(self, topics.JOINT_EFFORTS)

    def diagnose(self):
        return Health(Level.OK, "looking")


@pytest.mark.parametrize("make_executor", [new_executor, SingleThreadedExecutor])
def test_a_look_finds_the_newest_message_until_it_is_old(network, make_executor):
    context = network.probe.context
    node = Onlooker.started(namespace="human", context=context)
    executor = make_executor(context=context)
    executor.add_node(node)
    try:
        assert node.efforts.look() is None
        publish = network.publisher(topics.JOINT_EFFORTS)
        for stamp in range(1, 6):
            publish(payloads.encode_joints(stamp, ["knee"], effort=[1.0]))
        for _ in range(10):
            executor.spin_once(timeout_sec=0.02)
        assert cdr.peek_stamp(wait_until(node.efforts.look, patience=5)) == 5
        time.sleep(0.3)
        assert node.efforts.look() is None
        assert node.efforts.pulse.count == 1
    finally:
        executor.shutdown()
        node.destroy_node()
