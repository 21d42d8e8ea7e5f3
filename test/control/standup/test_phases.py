import dataclasses

import numpy as np
import pytest

from hpf_control import Robot, RobotState, presets
from hpf_control.advancement import AdvancementParameters
from hpf_control.standup.phases import Phase, Phases
from hpf_core.errors import InputError
from hpf_sim.placing import standing

PLAN = presets.ICUB_STAND_UP
PULL = np.array([20.0, 0, 0])
DT = 0.01


class Trial:
    def __init__(self):
        robot = Robot(presets.icub(), floating=True)
        posture = robot.posture(PLAN.postures[0])
        position, orientation, _ = np.split(
            standing(robot.model, posture, PLAN.feet, (0, 0, 0)), [3, 7]
        )
        seated = RobotState(0.0, posture, 0 * posture, position, orientation)
        self.phases = Phases(robot, seated, PLAN, AdvancementParameters())
        self.time = 0.0

    def phase_after(self, duration, pull=0 * PULL, foot_share=0.0):
        for _ in range(round(duration / DT)):
            self.time += DT
            self.phases.switch_if_due(self.time, pull, foot_share)
            self.phases.progress.step(DT, np.zeros(3), np.zeros(3))
        return self.phases.phase


def test_only_a_lasting_pull_forward_starts_it():
    trial = Trial()
    assert trial.phase_after(0.05, PULL) is Phase.SEATED
    assert trial.phase_after(1.0, -PULL) is Phase.SEATED
    assert trial.phase_after(1.0, PULL / 4) is Phase.SEATED
    assert trial.phase_after(0.1, PULL) is Phase.LEANING


def test_a_phase_waits_for_its_goal_and_for_its_share_on_the_feet():
    trial = Trial()
    assert trial.phase_after(1.5, PULL, foot_share=1.0) is Phase.LEANING
    assert trial.phase_after(2.0, foot_share=0.55) is Phase.LEANING
    assert trial.phases.loads[PLAN.thighs[0]] == pytest.approx(0.05)
    assert trial.phase_after(2.0, foot_share=0.7) is Phase.LIFTING
    assert tuple(trial.phases.loads) == PLAN.feet
    assert trial.phase_after(1.7, foot_share=0.8) is Phase.RISING
    assert not trial.phases.standing
    trial.phase_after(0.2)
    assert trial.phases.standing
    assert trial.phases.psi == pytest.approx(trial.time)


def test_a_plan_needs_a_posture_for_each_phase(at_ease):
    plan = dataclasses.replace(PLAN, postures=PLAN.postures[:2])
    with pytest.raises(InputError, match="needs 4 postures, not 2"):
        Phases(Robot(presets.icub(), floating=True), at_ease, plan, AdvancementParameters())
