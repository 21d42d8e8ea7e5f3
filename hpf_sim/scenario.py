"""An experiment: a plant, what the world does to it, and a controller in the loop."""

import abc
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from hpf_control import BalancingParameters, RobotState, WalkingParameters
from hpf_control.guard import Guard
from hpf_control.momentum import MomentumParameters
from hpf_control.task import named
from hpf_control.types import Controller, Law
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_sim.plant import PERIOD, Imperfections, Plant
from hpf_wearables import Recording

Log = Mapping[str, Array]  # a column for each signal


@dataclass(frozen=True, kw_only=True)
class Setup:
    law: Law | None = None  # by default, the scenario's own
    imperfections: Imperfections | None = None
    momentum: MomentumParameters | None = None
    hindering: bool = False  # the partner resists
    motion: Recording | None = None  # the operator's; by default a synthetic trial
    balancing: BalancingParameters = BalancingParameters()
    walking: WalkingParameters = WalkingParameters()
    velocity: tuple[float, float, float] = (0.24, 0.0, 0.0)  # forward, left, turning
    push: float = 0.0  # [N] to the left, on the chest, for 0.1 s of the walk


class Scenario(abc.ABC):
    LAWS: ClassVar[tuple[Law, ...]]  # that it can run, its own first
    OPTIONS: ClassVar[tuple[str, ...]] = ()  # of `hpf simulate`, beyond the general ones
    BASELINE: ClassVar[bool] = False  # whether its result is compared with the classical law's
    plant: Plant
    sensors: tuple[str, ...]  # the robot's links that have a force sensor
    pushed: tuple[str, ...] = ()  # the links that share the logged force
    duration: float  # [s] at most

    def __init__(self, setup: Setup) -> None:
        self.setup, self.law = setup, setup.law or self.LAWS[0]
        if self.law not in self.LAWS:
            remedy = f"Use {' or '.join(self.LAWS)}."
            raise InputError(f"this scenario has no {self.law} controller", remedy=remedy)

    @abc.abstractmethod
    def controller(self) -> Controller: ...

    @abc.abstractmethod
    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        """Do the world's part for the next period, given the controller's last signals.

        Returns what there is to log. It may shorten `duration`.
        """

    @abc.abstractmethod
    def score(self, log: Log) -> dict[str, Any]:
        """The figures of a run, with `success` among them."""

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors)


@dataclass(frozen=True, eq=False)
class Run:
    log: Log
    configurations: Mapping[str, Array]  # of each agent, a row a period
    results: dict[str, Any]


def run(scenario: Scenario, progress: Callable[[int], None] = lambda _: None) -> Run:
    plant, guard, robot = scenario.plant, Guard(scenario.controller()), scenario.plant.robot
    rows, times, torques = [], [], []
    configurations: dict[str, list[Array]] = {name: [] for name in plant.bodies}
    while plant.time < scenario.duration:
        state, started = scenario.sense(), time.perf_counter()
        command = guard.step(state)
        times.append(time.perf_counter() - started)
        rows.append({"time": plant.time, **named("com", robot.com), **command.signals})
        rows[-1] |= scenario.act(command.signals)
        for name, body in plant.bodies.items():
            configurations[name].append(body.configuration)
        plant.step(command)
        torques.append(robot.torques)
        progress(1)
        if guard.fault:
            scenario.duration = min(scenario.duration, plant.time + 1.0)
    names = dict.fromkeys([*rows[0], *named("com_ref", np.zeros(3))])
    log = {name: np.array([row.get(name, np.nan) for row in rows]) for name in names}
    log |= {
        f"tau_{name}": column
        for name, column in zip(robot.agent.model.dof_names, np.transpose(torques), strict=True)
    }
    median, slowest = 1e3 * np.percentile(times[1:], [50, 99])
    results = scenario.score(log) | {
        "fault": guard.fault or None,
        "torque_effort": float(np.sum(np.square(torques)) * PERIOD),
        "step_median_ms": float(median),
        "step_p99_ms": float(slowest),
    }
    results["success"] = bool(results["success"]) and not guard.fault
    return Run(log, {name: np.array(rows) for name, rows in configurations.items()}, results)


def vectors(log: Log, prefix: str) -> Array:
    return np.column_stack([log[f"{prefix}_{axis}"] for axis in "xyz"])


def rms(values: Array) -> float:
    """Of the rows' sizes, without those that are NaN."""
    squares = np.sum(np.square(values).reshape(len(values), -1), axis=1)
    return float(np.sqrt(np.nanmean(squares))) if np.isfinite(squares).any() else float("nan")
