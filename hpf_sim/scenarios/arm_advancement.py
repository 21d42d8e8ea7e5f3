"""A Panda's hand makes the motions of a pick and place, and is pushed (thesis ch. 9)."""

import enum
from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import presets
from hpf_control.types import Controller
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_sim.plant import PERIOD
from hpf_sim.scenario import MILLIMETRES, Log, Setup, time_spent
from hpf_sim.scenarios.pushed_on_a_path import ALLOWED_ERROR, RAMP_TIME, PushedOnAPath, path_errors

_FORCE = 15.0  # [N]
_ACROSS = np.array([1.0, 0.0, 0.0])  # square to every move
_LETTING_GO = 0.6  # [s] of psi before each stop, as a person would
_SPARE_TIME = 1.0  # [s]


class _Lap(enum.IntEnum):
    UNPUSHED = 0
    PUSHED_ALONG = 1
    PUSHED_ACROSS = 2


class ArmAdvancement(PushedOnAPath):
    """It goes round alone, then pushed along its way, and then across."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, presets.panda(), presets.PANDA_READY, "panda_hand", height=0.0)
        stops, durations = zip(*presets.PICK_AND_PLACE, strict=True)
        self._move_ends = np.cumsum(durations)  # [s] of psi
        self._move_directions = rotations.normalised(np.diff([(0, 0, 0), *stops], axis=0))
        self._lap_time = self._move_ends[-1]
        self._force = np.zeros(3)
        self.duration = len(_Lap) * self._lap_time + _SPARE_TIME

    def controller(self) -> Controller:
        return presets.pick_and_place(self.law)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        lap, psi = divmod(signals.get("psi", 0.0), self._lap_time)
        self._force += PERIOD / RAMP_TIME * (self._wanted_force(int(lap), psi) - self._force)
        if lap == len(_Lap):
            self.end_by(self.plant.time)
        return self._push(self._force)

    def score(self, log: Log) -> dict[str, Any]:
        errors = np.linalg.norm(path_errors(log), axis=1)
        laps = log["psi"] // self._lap_time
        finished = laps[-1] == len(_Lap)
        results: dict[str, Any] = {"success": finished and errors.max() < ALLOWED_ERROR}
        for lap in _Lap:
            name = lap.name.lower()
            worst = float(errors[laps == lap].max(initial=0))
            results[f"{name}_time_s"] = time_spent(laps == lap)
            results[f"{name}_worst_error_mm"] = MILLIMETRES * worst
        return results

    def _wanted_force(self, lap: int, psi: float) -> Array:
        move = np.searchsorted(self._move_ends, psi)
        holding = self._move_ends[move] - psi > _LETTING_GO
        if holding and lap == _Lap.PUSHED_ALONG:
            return _FORCE * self._move_directions[move]
        if holding and lap == _Lap.PUSHED_ACROSS:
            return _FORCE * _ACROSS
        return np.zeros(3)
