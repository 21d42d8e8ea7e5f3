"""A live suit drives the simulated iCub: `ros2 launch hpf teleop.launch.py --show-args`."""

from launch import LaunchDescription

from hpf_ros.graphs.human import LiveOptions, live_graph
from hpf_ros.graphs.launching import launch_description


def generate_launch_description() -> LaunchDescription:
    options = LiveOptions(robot="icub", teleop=True)
    return launch_description(options, live_graph, layout="teleop.rviz")
