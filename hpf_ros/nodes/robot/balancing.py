"""iCub balances on two feet or one, and follows the operator's whole body."""

import dataclasses
import functools

from hpf_control import BalancingController, RobotState, presets
from hpf_control.balancing import Support
from hpf_ros.nodes.robot.settings import BalancingSettings
from hpf_ros.nodes.robot.teleoperation_node import TeleoperationNode


class BalancingNode(TeleoperationNode[BalancingSettings]):
    NAME, SETTINGS = "balancing", BalancingSettings

    def start(self) -> None:
        self._parameters = self.settings.balancing
        self._controller: BalancingController | None = None
        supports: tuple[Support, ...] = "left", "right", "both"
        for support in supports:
            self.trigger(f"~/stand_on_{support}", functools.partial(self._stand_on, support))
        super().start()

    def new_controller(self, state: RobotState) -> BalancingController:
        self._controller = BalancingController(
            self.model, presets.ICUB, self._parameters, momentum=self.settings.momentum
        )
        return self._controller

    def _stand_on(self, support: Support) -> str:
        self._parameters = dataclasses.replace(self._parameters, support=support)
        if self._controller:
            self._controller.support = support
        return f"support: {support}"


NODE, main = BalancingNode, BalancingNode.main
