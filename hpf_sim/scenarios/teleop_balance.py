"""iCub balances while it follows an operator (thesis ch. 10)."""

from typing import Any

import numpy as np

from hpf_control import BalancingController, RobotState, presets
from hpf_control.types import Controller
from hpf_sim.plant import PERIOD
from hpf_sim.scenario import Log, Setup, time_spent
from hpf_sim.scenarios.teleoperation import Teleoperation, tracking_error

_WAIT = 4.0  # [s]
_RUN_OUT = 1.0  # [s] after the recording
_LONGEST_FRAME = 0.11  # [s], at the slowest rate
_ALLOWED_ERROR = 10.0  # [mm] of the centre of mass, RMS
_TOUCHING = 5.0  # [N] under a foot
_RAISED_FOOT_LOAD = {"left": "right_fz", "right": "left_fz"}  # its column, by the support


class TeleopBalance(Teleoperation):
    """It shifts onto the left foot while the operator waits, and then follows them."""

    OPTIONS = ("motion", "smoothing", "support")

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.duration = _WAIT + self._operator.duration + _RUN_OUT

    def controller(self) -> Controller:
        return BalancingController(
            presets.icub(), presets.ICUB, self.setup.balancing, momentum=self.setup.momentum
        )

    def sense(self) -> RobotState:
        last = self._operator.duration - _LONGEST_FRAME  # any later, the recording starts again
        return self._operated(min(self.plant.time - _WAIT, last), np.zeros(3))

    def score(self, log: Log) -> dict[str, Any]:
        results = super().score(log)
        following = log["time"] > _WAIT
        raised_foot_down = None
        if column := _RAISED_FOOT_LOAD.get(self.setup.balancing.support):
            raised_foot_down = time_spent(following & (log[column] > _TOUCHING))
        return results | {
            "success": results["success"] and results["com_error_mm"] < _ALLOWED_ERROR,
            "upper_body_error_deg": tracking_error(log, following, legs=False),
            "leg_error_deg": tracking_error(log, following, legs=True),
            "raised_foot_down_s": raised_foot_down,
            "posture_given_up_s": float(np.nansum(1 - log["posture_pace"]) * PERIOD),
        }
