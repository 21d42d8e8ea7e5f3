"""A graph of nodes, described once for `ros2 launch` and for `hpf live`."""

import importlib
import re
from dataclasses import dataclass
from typing import Any

from hpf_model.errors import InputError
from hpf_model.parameters import Parameters


@dataclass(frozen=True)
class NodeSpec:
    """The node in hpf_ros/nodes/<name>.py, whose executable is <name>_node."""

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
        return importlib.import_module(f"hpf_ros.nodes.{self.name}").NODE
