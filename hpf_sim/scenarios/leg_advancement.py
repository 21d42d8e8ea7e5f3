"""iCub, on a pole, swings a leg that is pushed (thesis ch. 9)."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import presets
from hpf_control.types import Controller
from hpf_sim.scenario import MILLIMETRES, Log, Setup, rms
from hpf_sim.scenarios.pushed_on_a_path import ALLOWED_ERROR, RAMP_TIME, PushedOnAPath, path_errors

TEST_FORCES = {  # [N], with x along the foot's way
    "a": (10, 0, 0),
    "b": (5, 10, 0),
    "c": (5, 0, 10),
    "d": (-10, 0, 0),
    "e": (0, -10, 0),
    "f": (0, 0, 10),
}
_POLE_HEIGHT = 0.9  # [m]
_LAP = 10.0  # [s] of the path's own time, psi
_PUSH_AFTER = 1.0  # [s] of psi into a lap
_PUSH_TIME = 0.75  # [s]
_ADVANCE_WINDOW = 2.0  # [s] from a push's start, in which its advance is measured
_RUN_OUT = 3.0  # [s] from the last push's start


class LegAdvancement(PushedOnAPath):
    """Its right foot gets the thesis's six test forces."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, presets.icub(), presets.ICUB_ON_POLE, "r_foot", _POLE_HEIGHT)
        self.duration = _LAP * (1 + len(TEST_FORCES))
        self._push_starts: list[float] = []

    def controller(self) -> Controller:
        return presets.leg_swing(self.law)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        now = self.plant.time
        begun = len(self._push_starts)
        if begun == len(TEST_FORCES):
            self.end_by(self._push_starts[-1] + _RUN_OUT)
        elif signals.get("psi", 0) > _LAP * (begun + 1) + _PUSH_AFTER:
            self._push_starts.append(now)
        force = np.zeros(3)
        for start, full in zip(self._push_starts, TEST_FORCES.values(), strict=False):
            force += _strength(now - start) * np.array(full)
        return self._push(force)

    def score(self, log: Log) -> dict[str, Any]:
        time = log["time"]
        lead = log["psi"] - time
        errors = path_errors(log)
        unpushed = time < _LAP
        advances = {}
        for name, start in zip(TEST_FORCES, self._push_starts, strict=False):
            before, after = np.interp([start, start + _ADVANCE_WINDOW], time, lead)
            advances[f"advance_{name}_s"] = float(after - before)
        return {
            "success": len(advances) == len(TEST_FORCES) and np.abs(errors).max() < ALLOWED_ERROR,
            "unpushed_error_mm": MILLIMETRES * rms(errors[unpushed]),
            "unpushed_lead_s": float(np.abs(lead[unpushed]).max()),
            "greatest_psi_dot": float(np.nanmax(log["psi_dot"])),
            **advances,
        }


def _strength(elapsed: float) -> float:
    """Of a push that began `elapsed` [s] ago: smoothly from 0 to 1 and back."""
    from_nearer_end = min(elapsed, _PUSH_TIME - elapsed)
    ramp = min(max(from_nearer_end / RAMP_TIME, 0), 1)
    return math.sin(math.pi / 2 * ramp) ** 2
