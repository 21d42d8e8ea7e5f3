"""iCub walks at an operator's command, and follows them while it stands (thesis ch. 10)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import RobotState
from hpf_control.biped import heading_of
from hpf_core import rotations
from hpf_sim.plant import PERIOD
from hpf_sim.scenario import MILLIMETRES, Log, Setup, com_errors, rms, time_spent, vectors
from hpf_sim.scenarios.teleoperation import Teleoperation, tracking_error

# The run's timetable [s].
_FOLLOWING_FROM = 2.0
_WALK_STARTS = 4.0
_STEADY_FROM = 6.0
_PUSH_STARTS = 8.0
_PUSH_STOPS = 8.1
_WALK_STOPS = 14.0
_END = 20.0

_WALKING = 2  # the controller's `state`
_ALLOWED_ERROR = 15.0  # [mm] of the centre of mass, RMS


class TeleopWalk(Teleoperation):
    """Follow, walk, follow. The command drops from full speed to zero at once."""

    OPTIONS = ("motion", "smoothing", "velocity", "push", "arms_follow")

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.duration = _END

    def sense(self) -> RobotState:
        walking = _WALK_STARTS <= self.plant.time < _WALK_STOPS
        velocity = np.array(self.setup.velocity) if walking else np.zeros(3)
        return self._operated(self.plant.time, velocity)

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        robot = self.plant.robot
        _, W_q_root = robot.pose(robot.agent.model.root)
        axes = -rotations.to_matrix(W_q_root)  # iCub's root faces backwards
        _, left, _ = axes.T
        pushing = _PUSH_STARTS <= self.plant.time < _PUSH_STOPS
        robot.push("chest", self.setup.push * left if pushing else np.zeros(3))
        return {**super().act(signals), "heading": heading_of(axes)}

    def score(self, log: Log) -> dict[str, Any]:
        results = super().score(log)
        time = log["time"]
        com = vectors(log, "com", "xy")
        walking = log["state"] == _WALKING
        following = (log["following_gain"] == 1) & (time > _FOLLOWING_FROM)
        is_accurate = results["com_error_mm"] < _ALLOWED_ERROR
        has_stopped = not walking[-1]
        return results | {
            "success": results["success"] and is_accurate and has_stopped,
            "walking_com_error_mm": MILLIMETRES * rms(com_errors(log, "xy")[walking]),
            "walking_height_error_mm": MILLIMETRES * rms(com_errors(log, "z")[walking]),
            "speed_m_s": self._steady_speed(log),
            "distance_m": float(np.linalg.norm(com[-1] - com[0])),
            "turn_deg": float(np.degrees(np.unwrap(log["heading"])[-1])),
            "stopping_time_s": time_spent(walking & (time >= _WALK_STOPS)),
            "upper_body_error_deg": tracking_error(log, following, legs=False),
            "command_clamped": bool(np.nanmax(log["clamped"])),
        }

    def _steady_speed(self, log: Log) -> float | None:
        """[m/s] over whole strides, so that the sway cancels."""
        stride = max(round(2 * self.setup.walking.step_time / PERIOD), 1)  # rows
        steady = (log["time"] > _STEADY_FROM) & (log["time"] < _WALK_STOPS)
        positions = vectors(log, "com", "xy")[steady][::stride]
        speeds = np.linalg.norm(np.diff(positions, axis=0), axis=1) / (stride * PERIOD)
        return float(speeds.mean()) if len(speeds) else None
