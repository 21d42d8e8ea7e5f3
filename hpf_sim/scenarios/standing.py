"""iCub alone on a floor. It is the plant of live teleoperation too."""

from collections.abc import Mapping
from typing import Any

from hpf_control import Contact, Robot, WalkingController, presets
from hpf_control.types import Controller
from hpf_sim.placing import stood
from hpf_sim.plant import Plant
from hpf_sim.scenario import MILLIMETRES, Log, Scenario, Setup, com_errors, rms
from hpf_sim.world import Agent

# The head link's z is forward and its y up, and a camera looks along its own -z.
_EYE = Contact("head", (0.0, 0.1, 0.08), (0.0, 1.0, 0.0, 0.0))
_BALL_RADII = {  # [m] of what it would fall on
    "root_link": 0.08,
    "chest": 0.08,
    "head": 0.08,
    "l_hand": 0.04,
    "r_hand": 0.04,
    "l_lower_leg": 0.04,
    "r_lower_leg": 0.04,
}
_FALLEN = 0.3  # [m]: the height of the centre of mass
_DURATION = 10.0  # [s]


class Standing(Scenario):
    LAWS = ("classical",)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        model = presets.icub()
        feet = presets.ICUB.feet
        joints = Robot(model, floating=True).posture(presets.ICUB.standing)
        balls = {Contact(link): radius for link, radius in _BALL_RADII.items()}
        robot = Agent.at(model, stood(model, joints, feet, (0, 0, 0)), soles=feet, balls=balls)
        self.plant = Plant({"robot": robot}, imperfections=setup.imperfections, camera=_EYE)
        self.sensors = tuple(foot.link for foot in feet)
        self.duration = _DURATION

    def controller(self) -> Controller:
        return WalkingController(
            presets.icub(), presets.ICUB, self.setup.walking, momentum=self.setup.momentum
        )

    def act(self, signals: Mapping[str, float]) -> Mapping[str, float]:
        return {}

    def score(self, log: Log) -> dict[str, Any]:
        return {
            "success": log["com_z"].min() > _FALLEN,
            "com_error_mm": MILLIMETRES * rms(com_errors(log, "xy")),
        }
