"""A graph of nodes, described once for `ros2 launch` and for `hpf live`."""

import re
from dataclasses import dataclass
from typing import Any

from hpf_core.errors import InputError
from hpf_core.parameters import Parameters
from hpf_ros.nodes import node_module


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
        if not re.fullmatch(r"/?|(/?[A-Za-z_]\w*)(/[A-Za-z_]\w*)*", self.namespace, re.ASCII):
            remedy = "Use letters, digits and underscores."
            raise InputError(f"{self.namespace!r} is not a valid namespace", remedy=remedy)

    def node_class(self) -> Any:
        return node_module(self.name).NODE
