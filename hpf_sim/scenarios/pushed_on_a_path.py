"""A fixed-base robot follows a path, and is pushed (thesis ch. 9)."""

from collections.abc import Mapping

import numpy as np

from hpf_control import Robot
from hpf_control.types import named
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_sim.plant import Plant
from hpf_sim.scenario import Log, Scenario, Setup, vectors
from hpf_sim.world import Agent, box_on_floor

RAMP_TIME = 0.15  # [s] in which a push builds up
ALLOWED_ERROR = 0.02  # [m] from the path

_POLE_WIDTH = 0.04  # [m]
_POLE_X = 0.1  # [m]


class PushedOnAPath(Scenario):
    """It goes round its path once unpushed, and then once for each kind of push."""

    LAWS = ("advancement", "classical", "partner-aware")

    def __init__(
        self, setup: Setup, model: Model, angles: Mapping[str, float], link: str, height: float
    ) -> None:
        """`link` is pushed. The base is on a pole of `height` [m], or on the floor."""
        super().__init__(setup)
        self._link = link
        self._base = np.array([0, 0, height])
        joints = Robot(model, floating=False).posture(angles)
        agent = Agent(model=model, joint_positions=joints, base_position=self._base, floating=False)
        scenery = [box_on_floor((_POLE_WIDTH, _POLE_WIDTH, height), _POLE_X)] if height else []
        self.plant = Plant({"robot": agent}, scenery=scenery, imperfections=setup.imperfections)
        self.sensors = self.pushed = (link,)

    def _push(self, force: Array) -> dict[str, float]:
        """Returns what there is to log."""
        self.plant.robot.push(self._link, force)
        position, _ = self.plant.robot.pose(self._link)
        return named("task", position - self._base) | named("force", force)


def path_errors(log: Log) -> Array:
    """(n, 3) [m] from the reference."""
    return vectors(log, "task") - vectors(log, "task_ref")
