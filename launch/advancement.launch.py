"""A robot that hurries when it is helped: `ros2 launch hpf advancement.launch.py --show-args`."""

import functools

from launch import LaunchDescription

from hpf_ros.graphs.launching import launch_description
from hpf_ros.graphs.robot import ControlOptions, control_graph


def generate_launch_description() -> LaunchDescription:
    graph = functools.partial(control_graph, "advancement")
    return launch_description(
        ControlOptions(scenario="leg-advancement"), graph, layout="control.rviz"
    )
