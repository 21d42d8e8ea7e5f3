"""A node of a graph, described once for `ros2 launch` and for `hpf live`."""

import re
from dataclasses import dataclass
from typing import Any

from hpf_core.errors import InputError
from hpf_core.parameters import Parameters
from hpf_ros.nodes import node_module
from hpf_ros.runtime.parameters import to_ros

_NAMESPACE = re.compile(r"/?|(/?[A-Za-z_]\w*)(/[A-Za-z_]\w*)*", re.ASCII)


@dataclass(frozen=True)
class NodeSpec:
    """The node whose executable is <name>_node."""

    name: str
    settings: Parameters
    namespace: str
    remappings: tuple[tuple[str, str], ...] = ()
    use_sim_time: bool = False
    in_control_loop: bool = False  # so it never shares an interpreter with the estimation

    def __post_init__(self) -> None:
        if not _NAMESPACE.fullmatch(self.namespace):
            remedy = "Use letters, digits and underscores."
            raise InputError(f"{self.namespace!r} is not a valid namespace", remedy=remedy)

    @property
    def full_name(self) -> str:
        return f"/{self.namespace}/{self.name}"

    def ros_parameters(self) -> dict[str, Any]:
        return to_ros(self.settings) | {"use_sim_time": self.use_sim_time}

    def start(self, **options: Any) -> Any:
        """The node, in this process and ready to spin. `options` are those of rclpy's Node."""
        from rclpy.parameter import Parameter

        overrides = [Parameter(name, value=value) for name, value in self.ros_parameters().items()]
        arguments = ["--ros-args"]
        for old, new in self.remappings:
            arguments += ["-r", f"{old}:={new}"]
        return node_module(self.name).NODE.started(
            namespace=self.namespace, parameter_overrides=overrides, cli_args=arguments, **options
        )
