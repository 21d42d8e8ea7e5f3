"""iCub stands up from a chair, pulled by its hands (thesis ch. 8 and 9)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import Contact, MinimumJerkPath, Robot, RobotState, presets
from hpf_control.standup import Phase
from hpf_control.task import named
from hpf_control.types import Controller
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_model.model import Shape
from hpf_sim import partners
from hpf_sim.placing import frames, standing
from hpf_sim.plant import PERIOD, Plant
from hpf_sim.scenario import Log, Scenario, Setup, vectors
from hpf_sim.world import Agent

_PLAN = presets.ICUB_STAND_UP
_THIGH_RADIUS = 0.05  # [m]
_START, _TUG, _STAY = 1.0, 0.6, 5.0  # [s]
# [m] by which a partner's hands lead the robot's own, at the end of each phase.
_HELPING = np.array([(0.035, 0, 0.01), (0.025, 0, 0.02), (0.02, 0, 0.04), (0.0, 0, 0.0)])
_HINDERING = np.array([(0.035, 0, 0.01), (-0.03, 0, -0.02), (-0.03, 0, -0.05), (-0.03, 0, -0.06)])


class _StandUp(Scenario):
    BASELINE = True
    _FLOOR = 0.0  # [m]: the height of the robot's platform

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        model, self.duration = presets.icub(), 18.0
        self.sensors = tuple(contact.link for contact in (*_PLAN.feet, *_PLAN.hands))
        self.pushed = self.sensors[2:]
        postures = map(Robot(model, floating=True).posture, _PLAN.postures)
        keys = [standing(model, joints, _PLAN.feet, (0, 0, self._FLOOR)) for joints in postures]
        self._hands = np.array([frames(model, key, _PLAN.hands)[0] for key in keys])
        x, _, z = frames(model, keys[0], _PLAN.thighs)[0].mean(axis=0) - [0, 0, _THIGH_RADIUS]
        self._scenery = [_box((0.2, 0.36, z), x - 0.07)] + [
            _box((0.6, 0.6, self._FLOOR), -0.15)
        ] * (self._FLOOR > 0)
        balls = dict.fromkeys(_PLAN.thighs, _THIGH_RADIUS) | {Contact("chest"): 0.08}
        self._robot = Agent.at(model, keys[0][:7], keys[0][7:], soles=_PLAN.feet, balls=balls)

    def _watch(self, signals: Mapping[str, float]) -> dict[str, float]:
        if signals.get("arrived"):
            self.duration = min(self.duration, self.plant.time + _STAY + 1.0)
        robot = self.plant.robot
        forces = [
            rotations.rotate(robot.pose(link)[1], robot.wrench(link)[:3]) for link in self.sensors
        ]
        return named("force", forces[2] + forces[3]) | {"feet_fz": forces[0][2] + forces[1][2]}

    def score(self, log: Log) -> dict[str, Any]:
        time, errors = (
            log["time"],
            np.linalg.norm(vectors(log, "com") - vectors(log, "com_ref"), axis=1),
        )
        last, arrived = time > time[-1] - _STAY, log["arrived"] == 1
        rise, states = (
            float(log["com_z"][-1] - log["com_z"][0]),
            np.unique(log["state"][log["state"] > 0]),
        )
        return {
            "success": arrived[last].all() and rise >= 0.1 and errors[last].max() < 0.01,
            "states_passed": len(states),
            "rise_m": rise,
            "final_error_mm": 1e3 * float(errors[last].max()),
            "worst_error_mm": 1e3 * float(np.nanmax(errors)),
            "standing_time_s": float(np.sum((log["state"] > Phase.SEATED) & ~arrived) * PERIOD),
            "lyapunov_integral": float(np.nansum(log["lyapunov"]) * PERIOD),
        }


def _box(size: tuple[float, float, float], x: float) -> Shape:
    return Shape("box", size, np.array([x, 0, size[2] / 2]), rotations.IDENTITY)


class StandUpAdvancement(_StandUp):
    """A force at the hands stands in for a helper, as in the thesis's simulation."""

    LAWS = ("advancement", "classical", "partner-aware")
    _FORCES = np.array(
        [(7, 0, 0), (6, 0, 0), (3, 0, 8), (0, 0, 8), (0, 0, 0)]
    )  # [N] a hand, by phase

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.plant = Plant(
            {"robot": self._robot}, scenery=self._scenery, imperfections=setup.imperfections
        )
        self._force = np.zeros(3)

    def controller(self) -> Controller:
        return presets.stand_up(self.law, None, self.setup.momentum)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        phase = int(signals.get("state", 0) + signals.get("arrived", 0)) - 1
        self._force += (
            PERIOD / 0.2 * (self._FORCES[phase] * (self.plant.time > _START) - self._force)
        )
        for hand in _PLAN.hands:
            self.plant.robot.push(hand.link, self._force)
        return self._watch(signals)


class StandUpTwoRobots(_StandUp):
    """A position-controlled iCub holds both hands, and moves them along a fixed path."""

    LAWS = ("partner-aware", "classical", "advancement")
    OPTIONS = ("hindering",)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        leads = _HINDERING if setup.hindering else _HELPING
        hands = [self._hands[0], *(self._hands + leads[:, None])]
        agent, postures = self._partner(hands)
        self._path = MinimumJerkPath(postures, (_TUG, *_PLAN.durations))
        grips = list(zip(presets.partner_of(agent.model).hands, _PLAN.hands, strict=True))
        agents = {"robot": self._robot, "partner": agent}
        self.plant = Plant(
            agents, scenery=self._scenery, grips=grips, imperfections=setup.imperfections
        )
        self.partner_model: Model = agent.model
        self._clock, self._starts = -_START, np.cumsum([0, _TUG, *_PLAN.durations])

    def _partner(self, hands: list[Array]) -> tuple[Agent, list[Array]]:
        return partners.icub_partner(hands)

    def controller(self) -> Controller:
        return presets.stand_up(self.law, self.partner_model, self.setup.momentum)

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors, self.plant.bodies["partner"].sense())

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        # It sees the robot begin each phase, and then makes that phase's move.
        phase = int(signals.get("state", 0))
        if phase:
            self._clock = min(self._clock + PERIOD, self._starts[phase])
        self.plant.bodies["partner"].drive(0.0, self._path(self._clock)[0])
        return self._watch(signals)


class StandUpHuman(StandUpTwoRobots):
    """The partner is a person, known only through a suit and shoes. The robot is on a platform."""

    _FLOOR = 0.45

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._wearables = partners.Wearables(self.plant.bodies["partner"])

    def _partner(self, hands: list[Array]) -> tuple[Agent, list[Array]]:
        return partners.human_partner(hands)

    def sense(self) -> RobotState:
        return self.plant.robot.sense(self.sensors, self._wearables.estimate(self.plant.time))

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        return {**super().act(signals), "partner_torque_error": self._wearables.torque_error}

    def score(self, log: Log) -> dict[str, Any]:
        error = float(np.sqrt(np.nanmean(log["partner_torque_error"] ** 2)))
        return super().score(log) | {"partner_torque_error_nm": error}
