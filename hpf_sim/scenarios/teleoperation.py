"""iCub balances and walks while it follows an operator (thesis ch. 10)."""

import dataclasses
import tempfile
from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import (
    BalancingController,
    Contact,
    Operator,
    Robot,
    RobotState,
    WalkingController,
    presets,
)
from hpf_control.biped import heading_of
from hpf_control.types import Controller
from hpf_core import rotations
from hpf_core.arrays import Array, Mask
from hpf_sim.operators import RecordedOperator
from hpf_sim.placing import standing
from hpf_sim.plant import PERIOD, Plant
from hpf_sim.scenario import Log, Scenario, Setup, rms, vectors
from hpf_sim.world import Agent
from hpf_wearables import read_motion
from hpf_wearables.synthetic import synthetic_trial

# The head link's z is forward and its y up, and a camera looks along its own -z.
_EYE = Contact("head", (0.0, 0.1, 0.08), (0.0, 1.0, 0.0, 0.0))
_FALLEN = 0.3  # [m]: the height of the centre of mass


class Standing(Scenario):
    """iCub alone on a floor. It is the plant of live teleoperation too."""

    LAWS = ("classical",)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        model, feet = presets.icub(), presets.ICUB.feet
        start = standing(
            model, Robot(model, floating=True).posture(presets.ICUB.standing), feet, (0, 0, 0)
        )
        balls = dict.fromkeys(map(Contact, (model.root, "chest", "head")), 0.08)
        balls |= dict.fromkeys(
            map(Contact, ("l_hand", "r_hand", "l_lower_leg", "r_lower_leg")), 0.04
        )
        robot = Agent.at(model, start[:7], start[7:], soles=feet, balls=balls)
        self.plant = Plant({"robot": robot}, imperfections=setup.imperfections, camera=_EYE)
        self.sensors, self.duration = tuple(foot.link for foot in feet), 10.0

    def controller(self) -> Controller:
        return WalkingController(
            presets.icub(), presets.ICUB, self.setup.walking, momentum=self.setup.momentum
        )

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        return {}

    def score(self, log: Log) -> dict[str, Any]:
        errors = (vectors(log, "com") - vectors(log, "com_ref"))[:, :2]
        return {"success": log["com_z"].min() > _FALLEN, "com_error_mm": 1e3 * rms(errors)}


class _Teleoperation(Standing):
    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        with tempfile.TemporaryDirectory() as folder:
            motion = setup.motion or read_motion(synthetic_trial().write(folder)[0])
        self._operator = RecordedOperator(motion, presets.icub())

    def _operated(self, time: float, velocity: Array) -> RobotState:
        self._joints = self._operator.joints_at(time)
        return dataclasses.replace(super().sense(), operator=Operator(self._joints, velocity))

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        robot, row = self.plant.robot, {}
        angles = zip(
            robot.agent.model.dof_names, robot.configuration[7:], self._joints, strict=True
        )
        for name, angle, wanted in angles:
            row[f"q_{name}"], row[f"q_ref_{name}"] = angle, wanted
        for side, link in zip(("left", "right"), self.sensors, strict=True):
            row[f"{side}_fz"] = rotations.rotate(robot.pose(link)[1], robot.wrench(link)[:3])[2]
        return row

    def _tracking(self, log: Log, rows: Mask, *, legs: bool) -> float:
        """RMS [degrees] over the joints, against the operator's unsmoothed references."""
        in_legs = sum(presets.ICUB.legs, ())
        names = [name for name in presets.icub().dof_names if (name in in_legs) == legs]
        errors = np.array([log[f"q_{name}"] - log[f"q_ref_{name}"] for name in names])[:, rows]
        return float(np.degrees(rms(errors.ravel()))) if rows.any() else float("nan")


class TeleopBalance(_Teleoperation):
    """It shifts onto the left foot while the operator waits, and then follows them."""

    OPTIONS = ("motion", "smoothing", "support")
    _WAIT = 4.0  # [s]

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.duration = self._WAIT + self._operator.duration + 1

    def controller(self) -> Controller:
        parameters = self.setup.balancing
        return BalancingController(
            presets.icub(), presets.ICUB, parameters, momentum=self.setup.momentum
        )

    def sense(self) -> RobotState:
        last = self._operator.duration - 0.11  # a frame before the end, at the slowest rate
        return self._operated(min(self.plant.time - self._WAIT, last), np.zeros(3))

    def score(self, log: Log) -> dict[str, Any]:
        results, following = super().score(log), log["time"] > self._WAIT
        raised = {"left": "right_fz", "right": "left_fz"}.get(self.setup.balancing.support)
        return results | {
            "success": results["success"] and results["com_error_mm"] < 10,
            "upper_body_error_deg": self._tracking(log, following, legs=False),
            "leg_error_deg": self._tracking(log, following, legs=True),
            "raised_foot_down_s": float(np.sum(log[raised][following] > 5) * PERIOD)
            if raised
            else None,
            "posture_given_up_s": float(np.nansum(1 - log["posture_pace"]) * PERIOD),
        }


class TeleopWalk(_Teleoperation):
    """Follow, walk, follow. The command drops from full speed to zero at once."""

    OPTIONS = ("motion", "smoothing", "velocity", "push", "arms_follow")
    _START, _STOP, _PUSH_AT, _PUSH_TIME = 4.0, 14.0, 8.0, 0.1  # [s]

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.duration = self._STOP + 6

    def sense(self) -> RobotState:
        walking = self._START <= self.plant.time < self._STOP
        return self._operated(self.plant.time, walking * np.array(self.setup.velocity))

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        robot, pushing = (
            self.plant.robot,
            0 <= self.plant.time - self._PUSH_AT < self._PUSH_TIME - 1e-9,
        )
        backwards = rotations.to_matrix(
            robot.pose(robot.agent.model.root)[1]
        )  # iCub's root faces so
        robot.push("chest", pushing * self.setup.push * -backwards[:, 1])
        return {**super().act(signals), "heading": heading_of(-backwards)}

    def score(self, log: Log) -> dict[str, Any]:
        results, time, com = super().score(log), log["time"], vectors(log, "com")[:, :2]
        walking = log["state"] == 2
        # Whole strides, so that the sway cancels.
        stride = max(round(2 * self.setup.walking.step_time / PERIOD), 1)
        steady = com[(time > self._START + 2) & (time < self._STOP)][::stride]
        speeds = np.linalg.norm(np.diff(steady, axis=0), axis=1) / (stride * PERIOD)
        return results | {
            "success": results["success"] and results["com_error_mm"] < 15 and not walking[-1],
            "walking_com_error_mm": 1e3 * rms((com - vectors(log, "com_ref")[:, :2])[walking]),
            "walking_height_error_mm": 1e3 * rms((log["com_z"] - log["com_ref_z"])[walking]),
            "speed_m_s": float(speeds.mean()) if len(speeds) else None,
            "distance_m": float(np.linalg.norm(com[-1] - com[0])),
            "turn_deg": float(np.degrees(np.unwrap(log["heading"])[-1])),
            "stopping_time_s": float(np.sum(walking & (time >= self._STOP)) * PERIOD),
            "upper_body_error_deg": self._tracking(
                log, (log["following_gain"] == 1) & (time > 2), legs=False
            ),
            "command_clamped": bool(np.nanmax(log["clamped"])),
        }
