"""iCub balances on two feet or one, and follows the operator's whole body."""

import dataclasses
import functools
from typing import Any

from hpf_control import BalancingController, RobotState, presets
from hpf_control.balancing import Support
from hpf_ros.nodes.robot.settings import BalancingSettings
from hpf_ros.nodes.robot.teleoperation_node import TeleoperationNode


class BalancingNode(TeleoperationNode[BalancingSettings]):
    NAME = "balancing"
    SETTINGS = BalancingSettings

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._balancing = self.settings.balancing
        self._controller: BalancingController | None = None
        supports: tuple[Support, ...] = "left", "right", "both"
        for support in supports:
            self.trigger(f"~/stand_on_{support}", functools.partial(self._stand_on, support))

    def new_controller(self, state: RobotState) -> BalancingController:
        self._controller = BalancingController(
            self.model, presets.ICUB, self._balancing, momentum=self.settings.momentum
        )
        return self._controller

    def _stand_on(self, support: Support) -> str:
        self._balancing = dataclasses.replace(self._balancing, support=support)
        if self._controller:
            self._controller.support = support
        return f"support: {support}"


NODE = BalancingNode
main = BalancingNode.main
