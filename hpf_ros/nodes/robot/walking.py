"""iCub walks at the operator's velocity, and follows their upper body."""

from hpf_control import RobotState, WalkingController, presets
from hpf_ros.nodes.robot.settings import WalkingSettings
from hpf_ros.nodes.robot.teleoperation_node import TeleoperationNode


class WalkingNode(TeleoperationNode[WalkingSettings]):
    NAME = "walking"
    SETTINGS = WalkingSettings

    def new_controller(self, state: RobotState) -> WalkingController:
        settings = self.settings
        return WalkingController(
            self.model, presets.ICUB, settings.walking, momentum=settings.momentum
        )


NODE = WalkingNode
main = WalkingNode.main
