"""iCub stands up with a force at its hands for a helper, as in the thesis's simulation (ch. 9)."""

from collections.abc import Mapping

import numpy as np

from hpf_control import presets
from hpf_control.standup import Phase
from hpf_control.types import Controller
from hpf_core.arrays import Array
from hpf_sim.plant import PERIOD, Plant
from hpf_sim.scenario import Setup
from hpf_sim.scenarios.standup import HELP_STARTS, PLAN, StandUp

_FORCES = {  # [N] on each hand
    Phase.SEATED: (7.0, 0.0, 0.0),
    Phase.LEANING: (6.0, 0.0, 0.0),
    Phase.LIFTING: (3.0, 0.0, 8.0),
    Phase.RISING: (0.0, 0.0, 8.0),
}
_FORCE_LAG = 0.2  # [s]


class StandUpAdvancement(StandUp):
    LAWS = ("advancement", "classical", "partner-aware")

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        agents = {"robot": self._robot}
        self.plant = Plant(agents, scenery=self._scenery, imperfections=setup.imperfections)
        self._force = np.zeros(3)

    def controller(self) -> Controller:
        return presets.stand_up(self.law, None, self.setup.momentum)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        self._force += PERIOD / _FORCE_LAG * (self._wanted_force(signals) - self._force)
        for hand in PLAN.hands:
            self.plant.robot.push(hand.link, self._force)
        return self._watch(signals)

    def _wanted_force(self, signals: Mapping[str, float]) -> Array:
        phase = signals.get("state")
        if not phase or signals.get("arrived") or self.plant.time <= HELP_STARTS:
            return np.zeros(3)
        return np.array(_FORCES[Phase(int(phase))])
