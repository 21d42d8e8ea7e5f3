"""iCub stands up from a chair, pulled by its hands (thesis ch. 8 and 9)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_control import Contact, Robot, presets
from hpf_control.standup import Phase
from hpf_control.types import named
from hpf_sim.placing import contact_poses, stood
from hpf_sim.plant import PERIOD
from hpf_sim.scenario import MILLIMETRES, Log, Scenario, Setup, com_errors, time_spent
from hpf_sim.world import Agent, box_on_floor

PLAN = presets.ICUB_STAND_UP
HELP_STARTS = 1.0  # [s]

_LONGEST_RUN = 18.0  # [s]
_SETTLING = 1.0  # [s] after it has arrived
_STAY = 5.0  # [s] for which it must then stand
_LEAST_RISE = 0.1  # [m]
_ALLOWED_ERROR = 0.01  # [m] of the centre of mass, while it stays

# The scene's sizes [m].
_THIGH_RADIUS = 0.05
_CHEST_RADIUS = 0.08
_SEAT_SIZE = (0.2, 0.36)
_SEAT_BEHIND_THIGHS = 0.07
_PLATFORM_SIZE = (0.6, 0.6)
_PLATFORM_X = -0.15


class StandUp(Scenario):
    """The seated robot, its chair and its score. A subclass adds the help, and makes the plant."""

    BASELINE = True
    _PLATFORM_HEIGHT = 0.0  # [m]

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.duration = _LONGEST_RUN
        self.pushed = tuple(hand.link for hand in PLAN.hands)
        self.sensors = (*(foot.link for foot in PLAN.feet), *self.pushed)
        model = presets.icub()
        postures = map(Robot(model, floating=True).posture, PLAN.postures)
        spot = (0, 0, self._PLATFORM_HEIGHT)
        placements = [stood(model, joints, PLAN.feet, spot) for joints in postures]
        hand_poses = [contact_poses(model, placement, PLAN.hands) for placement in placements]
        self._hands = np.array([positions for positions, _ in hand_poses])  # as each phase ends
        seated = placements[0]
        balls = dict.fromkeys(PLAN.thighs, _THIGH_RADIUS) | {Contact("chest"): _CHEST_RADIUS}
        self._robot = Agent.at(model, seated, soles=PLAN.feet, balls=balls)
        thighs, _ = contact_poses(model, seated, PLAN.thighs)
        x, _, z = thighs.mean(axis=0)
        self._scenery = [box_on_floor((*_SEAT_SIZE, z - _THIGH_RADIUS), x - _SEAT_BEHIND_THIGHS)]
        if self._PLATFORM_HEIGHT:
            self._scenery.append(
                box_on_floor((*_PLATFORM_SIZE, self._PLATFORM_HEIGHT), _PLATFORM_X)
            )

    def score(self, log: Log) -> dict[str, Any]:
        errors = np.linalg.norm(com_errors(log), axis=1)
        staying = log["time"] > log["time"][-1] - _STAY
        arrived = log["arrived"] == 1
        rise = float(log["com_z"][-1] - log["com_z"][0])
        final_error = float(errors[staying].max())
        has_stayed = arrived[staying].all() and final_error < _ALLOWED_ERROR
        return {
            "success": has_stayed and rise >= _LEAST_RISE,
            "states_passed": sum(phase in log["state"] for phase in Phase),
            "rise_m": rise,
            "final_error_mm": MILLIMETRES * final_error,
            "worst_error_mm": MILLIMETRES * float(np.nanmax(errors)),
            "standing_time_s": time_spent((log["state"] > Phase.SEATED) & ~arrived),
            "lyapunov_integral": float(np.nansum(log["lyapunov"]) * PERIOD),
        }

    def _watch(self, signals: Mapping[str, float]) -> dict[str, float]:
        """End the run once the robot has stood for long enough. Returns what there is to log."""
        if signals.get("arrived"):
            self.end_by(self.plant.time + _STAY + _SETTLING)
        left_foot, right_foot, left_hand, right_hand = map(self.plant.robot.force, self.sensors)
        _, _, feet_fz = left_foot + right_foot
        return named("force", left_hand + right_hand) | {"feet_fz": feet_fz}
