"""An experiment: a plant, what the world does to it, and a controller in the loop."""

import abc
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from hpf_control import BalancingParameters, RobotState, WalkingParameters
from hpf_control.guard import Guard
from hpf_control.momentum import MomentumParameters
from hpf_control.types import Controller, Law, named
from hpf_core.arrays import Array, Mask
from hpf_core.errors import InputError
from hpf_sim.plant import PERIOD, Imperfections, Plant
from hpf_wearables import Recording

Log = Mapping[str, Array]  # a column for each signal
MILLIMETRES = 1e3  # in a metre

_MILLISECONDS = 1e3  # in a second
_AFTER_A_FAULT = 1.0  # [s] for which a run goes on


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
        self.setup = setup
        self.law = setup.law or self.LAWS[0]
        if self.law not in self.LAWS:
            remedy = f"Use {' or '.join(self.LAWS)}."
            raise InputError(f"this scenario has no {self.law} controller", remedy=remedy)

    @abc.abstractmethod
    def controller(self) -> Controller: ...

    @abc.abstractmethod
    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        """Do the world's part for the next period, given the controller's last signals.

        Returns what there is to log. It may call `end_by`.
        """

    @abc.abstractmethod
    def score(self, log: Log) -> dict[str, Any]:
        """The figures of a run, with `success` among them."""

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors)

    def end_by(self, time: float) -> None:
        self.duration = min(self.duration, time)


@dataclass(frozen=True, eq=False)
class Run:
    log: Log
    configurations: Mapping[str, Array]  # of each agent, a row a period
    results: dict[str, Any]


def run(scenario: Scenario, progress: Callable[[int], None] = lambda _: None) -> Run:
    """Close the loop until the scenario ends. `progress` is told of each period."""
    plant = scenario.plant
    guard = Guard(scenario.controller())
    rows = []
    step_times = []
    torques = []
    configurations: dict[str, list[Array]] = {name: [] for name in plant.bodies}
    while plant.time < scenario.duration:
        state = scenario.sense()
        started = time.perf_counter()
        command = guard.step(state)
        step_times.append(time.perf_counter() - started)
        row = {"time": plant.time, **named("com", plant.robot.com), **command.signals}
        rows.append({**row, **scenario.act(command.signals)})
        for name, body in plant.bodies.items():
            configurations[name].append(body.configuration)
        plant.step(command)
        torques.append(plant.robot.torques)
        progress(1)
        if guard.fault:
            scenario.end_by(plant.time + _AFTER_A_FAULT)
    log = _log(rows, torques, plant.robot.agent.model.dof_names)
    results = scenario.score(log) | {
        "fault": guard.fault or None,
        "torque_effort": float(np.sum(np.square(torques)) * PERIOD),
        **_timing(step_times),
    }
    results["success"] = bool(results["success"]) and not guard.fault
    return Run(log, {name: np.array(rows) for name, rows in configurations.items()}, results)


def vectors(log: Log, prefix: str, axes: str = "xyz") -> Array:
    return np.column_stack([log[f"{prefix}_{axis}"] for axis in axes])


def com_errors(log: Log, axes: str = "xyz") -> Array:
    """[m] from the reference to the centre of mass, a column an axis."""
    return vectors(log, "com", axes) - vectors(log, "com_ref", axes)


def time_spent(rows: Mask) -> float:
    """[s] in these rows of a log."""
    return float(np.sum(rows) * PERIOD)


def rms(values: Array) -> float:
    """Of the rows' sizes, without those that are NaN. It is NaN if no row is left."""
    if not len(values):
        return math.nan
    squares = np.sum(np.square(values).reshape(len(values), -1), axis=1)
    return float(np.sqrt(np.nanmean(squares))) if np.isfinite(squares).any() else math.nan


def _log(rows: list[dict[str, float]], torques: list[Array], joints: Sequence[str]) -> Log:
    """A signal is NaN wherever the controller did not give it."""
    names = dict.fromkeys([*rows[0], *named("com_ref", np.zeros(3))])
    log = {name: np.array([row.get(name, np.nan) for row in rows]) for name in names}
    for joint, column in zip(joints, np.transpose(torques), strict=True):
        log[f"tau_{joint}"] = column
    return log


def _timing(step_times: list[float]) -> dict[str, float]:
    _, *warm = step_times  # the first step loads the kernels
    median, slowest = _MILLISECONDS * np.percentile(warm, [50, 99])
    return {"step_median_ms": float(median), "step_p99_ms": float(slowest)}
