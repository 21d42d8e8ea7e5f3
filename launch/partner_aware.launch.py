"""A robot that uses its partner's help: `ros2 launch hpf partner_aware.launch.py --show-args`."""

import functools

from launch import LaunchDescription

from hpf_ros.graphs.launching import launch_description
from hpf_ros.graphs.robot import ControlOptions, control_graph


def generate_launch_description() -> LaunchDescription:
    graph = functools.partial(control_graph, "partner_aware")
    return launch_description(ControlOptions(), graph, layout="control.rviz")
