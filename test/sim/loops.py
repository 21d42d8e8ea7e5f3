"""Closed loops for the tests of scenarios."""

import dataclasses

import numpy as np

from hpf_control import (
    presets,
)
from hpf_sim.scenario import Setup, run
from hpf_sim.scenarios import SCENARIOS
from hpf_sim.scenarios.standing import Standing

MODEL = presets.icub()
ELBOW = MODEL.dof_index("l_elbow")
TORSO = MODEL.dof_index("torso_yaw")


def successful_run(name, **setup):
    found = run(SCENARIOS[name](Setup(**setup)))
    assert found.results["success"], found.results
    return found


class Loop:
    """The standing iCub, with an operator who is a function of time."""

    def __init__(self, controller):
        self.scenario = Standing(Setup())
        self.controller = controller
        self.signals = []  # of each period so far
        self.robot = self.scenario.plant.robot
        self.wanted = self.robot.agent.joint_positions.copy()
        self.wanted[[ELBOW, TORSO]] = 1.6, 0.4

    def run(self, duration, operator):
        """Returns the joints, a row a period."""
        plant = self.scenario.plant
        rows = []
        for _ in range(round(100 * duration)):
            now = operator(plant.time) if callable(operator) else operator
            command = self.controller.step(dataclasses.replace(self.scenario.sense(), operator=now))
            plant.step(command)
            self.signals.append(command.signals)
            rows.append(self.robot.joint_positions)
        assert self.robot.com[2] > 0.4
        return np.array(rows)

    def loads(self):
        return [-self.robot.wrench(foot.link)[2] for foot in presets.ICUB_FEET]
