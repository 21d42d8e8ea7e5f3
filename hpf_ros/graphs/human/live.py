"""The graphs that follow a suit on the network."""

from hpf_core.errors import InputError
from hpf_ros.graphs.human.options import LiveOptions
from hpf_ros.graphs.human.parts import estimation, part_of, retargeting, teleoperation
from hpf_ros.graphs.node_spec import NodeSpec
from hpf_ros.nodes.human.settings import (
    DriverSettings,
    StreamerSettings,
)
from hpf_ros.runtime.addresses import LOOPBACK


def live_graph(options: LiveOptions) -> list[NodeSpec]:
    """A suit on the network, and force sensors on ROS topics."""
    if not options.teleop and (options.controller != "walking" or not options.simulator):
        raise InputError("controller and simulator apply to teleoperation only")
    config = options.load_config()
    robot = teleoperation if options.teleop else retargeting
    return [
        NodeSpec("xsens_driver", part_of(options, DriverSettings), options.namespace),
        NodeSpec("wrenches", config.wrenches, options.namespace),
        *estimation(options, config, config.wrenches.links, options.model, predict=True),
        *robot(options, config),
    ]


def demo_graph(options: LiveOptions) -> list[NodeSpec]:
    """The live graph, with a synthetic person in place of the hardware."""
    graph = [spec for spec in live_graph(options) if spec.name != "wrenches"]
    listeners = tuple(spec.full_name for spec in graph)
    streamer = StreamerSettings(to=f"{LOOPBACK}:{options.port}", loop=True, wait_for=listeners)
    return [*graph, NodeSpec("streamer", streamer, options.namespace)]
