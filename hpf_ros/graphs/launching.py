"""Turn a graph into a launch description. Only launch files import this."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import yaml
from ament_index_python.packages import get_package_share_directory, get_packages_with_prefixes
from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, LogInfo, OpaqueFunction, Shutdown
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from hpf_core.parameters import Parameters
from hpf_ros.graphs.node_spec import NodeSpec
from hpf_ros.messages.scene import SCENE_RATE
from hpf_ros.messages.topics import link_frame
from hpf_ros.nodes.robot.settings import ROBOT
from hpf_ros.runtime.parameters import described, from_ros

P = TypeVar("P", bound=Parameters)

_EMPTY_ROBOT = '<robot name="none"><link name="none"/></robot>'


def launch_description(
    defaults: P, graph: Callable[[P], Sequence[NodeSpec]], *, layout: str | None = None
) -> LaunchDescription:
    """Each field of `defaults` is a launch argument. `layout` is a file in rviz/."""
    arguments = {name: (_text(value), doc) for name, value, doc in described(defaults)}

    def actions(context: Any) -> list[Any]:
        given = context.launch_configurations
        options = from_ros(type(defaults), {name: given[name] for name in arguments if given[name]})
        specs = graph(options)
        wanted = given["rviz"].lower() == "true"
        return [*map(_node, specs), *_state_publishers(specs), *_rviz(specs, wanted, layout)]

    declarations = [
        DeclareLaunchArgument(name, default_value=default, description=doc)
        for name, (default, doc) in arguments.items()
    ]
    rviz = DeclareLaunchArgument("rviz", default_value="true", description="Start RViz")
    return LaunchDescription([*declarations, rviz, OpaqueFunction(function=actions)])


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return yaml.safe_dump(value, default_flow_style=True).removesuffix("...\n").strip()


def _node(spec: NodeSpec) -> Node:
    values = {
        # Without its type, launch would read text as YAML.
        name: ParameterValue(value, value_type=str) if isinstance(value, str) else value
        for name, value in spec.ros_parameters().items()
    }
    return Node(
        package="hpf",
        executable=f"{spec.name}_node",
        namespace=spec.namespace,
        parameters=[values],
        remappings=spec.remappings,
        output="screen",
        on_exit=Shutdown(),  # as in one process: a bag's end or a bad setting ends the graph
    )


def _state_publishers(specs: Sequence[NodeSpec]) -> list[Node]:
    """robot_state_publisher for each model that is shown, where it is installed."""
    if "robot_state_publisher" not in get_packages_with_prefixes():
        return []
    return [
        Node(
            package="robot_state_publisher",
            executable="robot_state_publisher",
            namespace=spec.namespace,
            # It needs a model to start with. The visualisation node hands it the real one.
            parameters=[
                {
                    "robot_description": ParameterValue(_EMPTY_ROBOT, value_type=str),
                    "frame_prefix": ParameterValue(link_frame(spec.namespace, ""), value_type=str),
                    "publish_frequency": SCENE_RATE,
                    "use_sim_time": spec.use_sim_time,
                }
            ],
            remappings=[("robot_description", "~/robot_description"), *spec.remappings],
        )
        for spec in specs
        if spec.name == "visualisation"
    ]


def _rviz(specs: Sequence[NodeSpec], wanted: bool, layout: str | None) -> list[Any]:
    if not wanted:
        return []
    if "rviz2" not in get_packages_with_prefixes():
        return [LogInfo(msg="RViz 2 is not installed: add view:=true to watch in a browser")]
    if not layout:
        has_robot = any(spec.namespace == ROBOT for spec in specs)
        layout = "robot.rviz" if has_robot else "human.rviz"
    path = Path(get_package_share_directory("hpf"), "rviz", layout)
    sim_time = {"use_sim_time": any(spec.use_sim_time for spec in specs)}
    arguments = ["-d", str(path)]
    return [Node(package="rviz2", executable="rviz2", arguments=arguments, parameters=[sim_time])]
