"""/tf, through tf2_ros and robot_state_publisher where they are installed."""

import importlib.util
from typing import Any

from geometry_msgs.msg import TransformStamped
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from rclpy.serialization import deserialize_message

from hpf_ros.messages.scene import Scene
from hpf_ros.runtime.node import HpfNode


class TfOutput:
    """Broadcasts the base, and keeps robot_state_publisher's model current: it does the links."""

    def __init__(self, node: HpfNode[Any]) -> None:
        self._broadcaster = None
        self._handed_over = ""  # the URDF that robot_state_publisher has
        if importlib.util.find_spec("tf2_ros"):
            self._broadcaster = importlib.import_module("tf2_ros").TransformBroadcaster(node)
        self._client = node.create_client(SetParameters, "robot_state_publisher/set_parameters")

    def show(self, stamp: int, scene: Scene) -> None:
        if self._broadcaster:
            self._broadcaster.sendTransform(
                deserialize_message(scene.base(stamp), TransformStamped)
            )
        if not self._client.service_is_ready():
            self._handed_over = ""
        elif self._handed_over != scene.model.urdf:
            self._handed_over = scene.model.urdf
            description = Parameter("robot_description", value=scene.model.urdf).to_parameter_msg()
            self._client.call_async(SetParameters.Request(parameters=[description]))
