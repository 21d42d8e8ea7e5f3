"""A fixed-base robot follows a path, and is pushed (thesis ch. 9)."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import Robot, presets
from hpf_control.task import named
from hpf_control.types import Controller
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Shape
from hpf_sim.plant import PERIOD, Plant
from hpf_sim.scenario import Log, Scenario, Setup, rms, vectors
from hpf_sim.world import Agent

TEST_FORCES = {  # [N], with x along the foot's way
    "a": (10, 0, 0), "b": (5, 10, 0), "c": (5, 0, 10),
    "d": (-10, 0, 0), "e": (0, -10, 0), "f": (0, 0, 10),
}  # fmt: skip
_PUSH_TIME, _RAMP = 0.75, 0.15  # [s]


def _smooth_push(elapsed: float, duration: float) -> float:
    """From 0 to 1 and back."""
    return math.sin(math.pi / 2 * min(max(min(elapsed, duration - elapsed) / _RAMP, 0), 1)) ** 2


class _PushedOnAPath(Scenario):
    """It goes round its path once unpushed, and then once for each kind of push."""

    LAWS = ("advancement", "classical", "partner-aware")

    def _mount(self, model: Model, angles: Mapping[str, float], link: str, height: float) -> None:
        joints, self._base = Robot(model, floating=False).posture(angles), np.array([0, 0, height])
        agent = Agent(model=model, joint_positions=joints, base_position=self._base, floating=False)
        pole = Shape(
            "box", (0.04, 0.04, height), np.array([0.1, 0, height / 2]), rotations.IDENTITY
        )
        self.plant = Plant(
            {"robot": agent}, scenery=[pole] * (height > 0), imperfections=self.setup.imperfections
        )
        self.sensors = self.pushed = (link,)

    def _push(self, force: Array) -> dict[str, float]:
        self.plant.robot.push(self.sensors[0], force)
        position = self.plant.robot.pose(self.sensors[0])[0] - self._base
        return named("task", position) | named("force", force)


class LegAdvancement(_PushedOnAPath):
    """iCub on a pole. Its right foot gets the thesis's six test forces."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._mount(presets.icub(), presets.ICUB_ON_POLE, "r_foot", 0.9)
        self.duration, self._starts = 70.0, list[float]()

    def controller(self) -> Controller:
        return presets.leg_swing(self.law)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        count, now = len(self._starts), self.plant.time
        if count < len(TEST_FORCES) and signals.get("psi", 0) > 10 * (count + 1) + 1:
            self._starts.append(now)
        force = np.zeros(3)
        for start, full in zip(self._starts, TEST_FORCES.values(), strict=False):
            force += _smooth_push(now - start, _PUSH_TIME) * np.array(full)
        if count == len(TEST_FORCES):
            self.duration = self._starts[-1] + 3
        return self._push(force)

    def score(self, log: Log) -> dict[str, Any]:
        time, lead = log["time"], log["psi"] - log["time"]
        errors, unpushed = vectors(log, "task") - vectors(log, "task_ref"), time < 10
        advances = {
            name: float(np.diff(np.interp([start, start + 2], time, lead))[0])
            for name, start in zip(TEST_FORCES, self._starts, strict=False)
        }
        return {
            "success": len(advances) == len(TEST_FORCES) and np.abs(errors).max() < 0.02,
            "unpushed_error_mm": 1e3 * rms(errors[unpushed]),
            "unpushed_lead_s": float(np.abs(lead[unpushed]).max()),
            "greatest_psi_dot": float(np.nanmax(log["psi_dot"])),
            **{f"advance_{name}_s": advance for name, advance in advances.items()},
        }


class ArmAdvancement(_PushedOnAPath):
    """A Panda's hand makes the motions of a pick and place: alone, pushed along, and across."""

    _FORCE, _LAPS = 15.0, ("unpushed", "pushed_along", "pushed_across")  # [N]

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._mount(presets.panda(), presets.PANDA_READY, "panda_hand", 0.0)
        steps, durations = zip(*presets.PICK_AND_PLACE, strict=True)
        self._ends, self._ways = (
            np.cumsum(durations),
            rotations.normalised(np.diff([(0, 0, 0), *steps], axis=0)),
        )
        self.duration, self._force = 3 * self._ends[-1] + 1, np.zeros(3)

    def controller(self) -> Controller:
        return presets.pick_and_place(self.law)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        lap, psi = divmod(signals.get("psi", 0.0), self._ends[-1])
        leg = int(np.searchsorted(self._ends, psi))
        way = {1: self._ways[leg], 2: np.eye(3)[0]}.get(int(lap), np.zeros(3))
        pushing = self._ends[leg] - psi > 0.6  # a person lets go before each stop
        self._force += PERIOD / _RAMP * (self._FORCE * pushing * way - self._force)
        if lap == len(self._LAPS):
            self.duration = 0.0
        return self._push(self._force)

    def score(self, log: Log) -> dict[str, Any]:
        errors = np.linalg.norm(vectors(log, "task") - vectors(log, "task_ref"), axis=1)
        laps = log["psi"] // self._ends[-1]
        results: dict[str, Any] = {"success": laps[-1] == len(self._LAPS) and errors.max() < 0.02}
        for lap, name in enumerate(self._LAPS):
            results[f"{name}_time_s"] = float(np.sum(laps == lap) * PERIOD)
            results[f"{name}_worst_error_mm"] = 1e3 * float(errors[laps == lap].max(initial=0))
        return results
