import numpy as np
import pytest

from hpf_control.biped import about_z, opposite
from hpf_control.walking.gait import Gait, GaitParameters

RATE = 4.3
DT = 0.001
STOP = np.zeros(3)


def standing_gait():
    feet = np.array([[0, 0.075, 0], [0, -0.075, 0.0]])
    return Gait(feet, floor=0.0, com=np.zeros(2), rate=RATE, parameters=GaitParameters())


def seen_from(foot, point):
    *position, heading = foot
    return (point[:2] - position) @ about_z(heading)[:2, :2]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_any_commands_give_a_pendulum_over_the_feet_that_comes_to_rest(seed):
    wishes = np.random.default_rng(seed).normal(0, 0.4, (5, 3))
    wishes[2] = STOP
    gait = standing_gait()
    plans, pressures, swinging_feet = [], [], []
    for command in np.repeat([*wishes, STOP, STOP, STOP], 1100, axis=0):
        plan = gait.step(DT, command)
        plans.append(plan)
        if plan.swing:
            stance = gait.feet[opposite(plan.swing.side)]
            pressures.append(seen_from(stance, plan.pressure))
            swinging_feet.append(seen_from(stance, plan.swing.motion[0]))

    dcm = np.array([plan.dcm for plan in plans])
    pressure = np.array([plan.pressure for plan in plans])
    np.testing.assert_allclose(np.diff(dcm, axis=0) / DT, RATE * (dcm - pressure)[:-1], atol=0.01)
    assert len(pressures) * DT > 2  # seconds on one foot
    assert np.all(np.abs(pressures) < [0.04, 0.02])
    assert np.abs(swinging_feet)[:, 1].min() > 0.1  # the feet never cross
    assert not gait.walking
    np.testing.assert_allclose(dcm[-1], gait.feet[:, :2].mean(axis=0), atol=1e-3)
    assert np.linalg.norm(gait.feet[0] - gait.feet[1]) == pytest.approx(0.15)


@pytest.mark.parametrize(("asked", "speed"), [(0.2, 0.2), (3.0, 0.25), (-3.0, -0.15)])
def test_it_walks_as_fast_as_asked_or_as_it_can(asked, speed):
    gait = standing_gait()
    dcm = [gait.step(0.01, np.array([asked, 0, 0])).dcm for _ in range(500)]
    stride = 104  # periods of two steps
    np.testing.assert_allclose((dcm[-1] - dcm[-1 - stride]) / 1.04, [speed, 0], atol=1e-3)
