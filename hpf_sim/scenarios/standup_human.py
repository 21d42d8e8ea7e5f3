"""iCub stands up with a person's help, who is known only through a suit and shoes (ch. 8)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import RobotState
from hpf_core.arrays import Array
from hpf_sim.partners import human_partner
from hpf_sim.scenario import Log, Setup
from hpf_sim.scenarios.standup_two_robots import StandUpTwoRobots
from hpf_sim.wearables import Wearables
from hpf_sim.world import Agent


class StandUpHuman(StandUpTwoRobots):
    _PLATFORM_HEIGHT = 0.45  # [m], which brings the robot's hands within the person's reach

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._wearables = Wearables(self.plant.bodies["partner"])

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors, self._wearables.estimate(self.plant.time))

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        return {**super().act(signals), "partner_torque_error": self._wearables.torque_error}

    def score(self, log: Log) -> dict[str, Any]:
        error = float(np.sqrt(np.nanmean(log["partner_torque_error"] ** 2)))
        return super().score(log) | {"partner_torque_error_nm": error}

    def _partner(self, hands: list[Array]) -> tuple[Agent, list[Array]]:
        return human_partner(hands)
