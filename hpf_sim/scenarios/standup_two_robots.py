"""iCub stands up while a position-controlled iCub holds both its hands (thesis ch. 8)."""

from collections.abc import Mapping

import numpy as np

from hpf_control import MinimumJerkPath, RobotState, presets
from hpf_control.standup import Phase
from hpf_control.types import Controller
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_sim.partners import icub_partner
from hpf_sim.plant import PERIOD, Plant
from hpf_sim.scenario import Setup
from hpf_sim.scenarios.standup import HELP_STARTS, PLAN, StandUp
from hpf_sim.world import Agent

_TUG_TIME = 0.6  # [s] of the move that starts the robot off
# [m] by which the partner's hands lead the robot's own, at the end of each phase.
_HELPING = np.array([(0.035, 0, 0.01), (0.025, 0, 0.02), (0.02, 0, 0.04), (0.0, 0, 0.0)])
_HINDERING = np.array([(0.035, 0, 0.01), (-0.03, 0, -0.02), (-0.03, 0, -0.05), (-0.03, 0, -0.06)])


class StandUpTwoRobots(StandUp):
    """The partner's path is fixed. It sees the robot begin each phase, and then makes its move."""

    LAWS = ("partner-aware", "classical", "advancement")
    OPTIONS = ("hindering",)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        leads = _HINDERING if setup.hindering else _HELPING
        led_hands = [hands + lead for hands, lead in zip(self._hands, leads, strict=True)]
        partner, postures = self._partner([self._hands[0], *led_hands])
        self.partner_model: Model = partner.model
        durations = (_TUG_TIME, *PLAN.durations)
        self._path = MinimumJerkPath(postures, durations)
        self._move_ends = dict(zip(Phase, np.cumsum(durations), strict=True))
        self._path_time = -HELP_STARTS
        self.plant = Plant(
            {"robot": self._robot, "partner": partner},
            scenery=self._scenery,
            grips=list(zip(presets.partner_of(partner.model).hands, PLAN.hands, strict=True)),
            imperfections=setup.imperfections,
        )

    def controller(self) -> Controller:
        return presets.stand_up(self.law, self.partner_model, self.setup.momentum)

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors, self.plant.bodies["partner"].sense())

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        if phase := signals.get("state"):
            self._path_time = min(self._path_time + PERIOD, self._move_ends[Phase(int(phase))])
        posture, *_ = self._path(self._path_time)
        self.plant.bodies["partner"].drive(0.0, hold=posture)
        return self._watch(signals)

    def _partner(self, hands: list[Array]) -> tuple[Agent, list[Array]]:
        return icub_partner(hands)
