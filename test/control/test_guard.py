from dataclasses import replace

import numpy as np
import pytest

from hpf_control import BalancingController, Command, WalkingController, presets
from hpf_control.guard import Guard

MODEL = presets.icub()
LIMITS = np.array([joint.effort_limit for joint in MODEL.dofs])


class Constant:
    model = MODEL

    def __init__(self, torque):
        self.torque = torque

    def step(self, state):
        return Command(np.full(32, self.torque))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"joint_velocities": np.full(32, np.nan)}, "NaN"),
        ({"base_position": np.array([np.inf, 0, 0])}, "NaN"),
        ({"time": -1.0}, "do not advance"),
        ({"time": 1.0}, "jump"),
        ({"base_position": np.ones(3)}, "lost its balance"),
        ({"joint_velocities": np.full(32, 1e4)}, "cannot all hold"),
    ],
)
def test_a_fault_ends_in_a_lasting_hold_within_the_limits(at_ease, change, cause):
    guard = Guard(WalkingController(MODEL, presets.ICUB), longest_step=0.1)
    good = guard.step(at_ease)
    assert good.hold is None
    faulty = replace(at_ease, **{"time": 0.01} | change)
    for state in (faulty, replace(at_ease, time=0.02)):
        command = guard.step(state)
        assert cause in guard.fault
        assert np.all(np.abs(command.torques) <= LIMITS)
        np.testing.assert_allclose(command.hold, at_ease.joint_positions)
    np.testing.assert_allclose(command.torques, good.torques)


def test_a_hold_damps_the_joints():
    assert np.all(Guard(Constant(0.0)).hold(np.ones(32)).torques < 0)


def test_torques_past_the_limits_never_leave(at_ease):
    torques = Guard(Constant(1e3)).step(at_ease).torques
    assert LIMITS.min() < 1e3
    np.testing.assert_allclose(torques, np.minimum(LIMITS, 1e3))


def test_torques_that_are_not_finite_never_leave(at_ease):
    guard = Guard(Constant(np.nan))
    assert np.isfinite(guard.step(at_ease).torques).all()
    assert "NaN" in guard.fault


@pytest.mark.parametrize(
    ("controller", "cause"),
    [
        (lambda: presets.stand_up("classical"), "not seated"),
        (lambda: presets.leg_swing("classical"), "not at the start"),
        (lambda: BalancingController(MODEL, presets.ICUB), "not standing on both feet"),
    ],
)
def test_a_controller_refuses_a_pose_that_it_cannot_start_from(at_ease, controller, cause):
    guard = Guard(controller())
    posture = at_ease.joint_positions.copy()
    posture[MODEL.dof_index("l_knee")] -= 0.5
    wrenches = dict.fromkeys(guard.controller.sensors, np.zeros(6))
    guard.step(replace(at_ease, joint_positions=posture, wrenches=wrenches))
    assert cause in guard.fault
