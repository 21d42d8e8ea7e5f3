import numpy as np
import pytest

from hpf_control.walking.gait import Gait, GaitParameters

RATE, DT = 4.3, 0.001


@pytest.mark.parametrize("seed", range(4))
def test_any_commands_give_a_pendulum_over_the_feet_that_comes_to_rest(seed):
    random = np.random.default_rng(seed)
    gait = Gait(
        np.array([[0, 0.075, 0], [0, -0.075, 0.0]]), 0.0, np.zeros(2), RATE, GaitParameters()
    )
    commands = [
        *random.normal(0, 0.4, (5, 3)) * [[1], [1], [0], [1], [1]],
        np.zeros(3),
        np.zeros(3),
        np.zeros(3),
    ]
    last = gait.step(DT, np.zeros(3))
    for command in np.repeat(commands, 1100, axis=0):
        plan = gait.step(DT, command)
        np.testing.assert_allclose(
            (plan.dcm - last.dcm) / DT, RATE * (last.dcm - last.pressure), atol=0.01
        )
        if plan.swing:
            x, y, heading = gait.feet[1 - plan.swing.side]
            axes = np.array(
                [[np.cos(heading), np.sin(heading)], [-np.sin(heading), np.cos(heading)]]
            )
            assert np.all(np.abs(axes @ (plan.pressure - [x, y])) < [0.04, 0.02])
            assert (
                abs((axes @ (plan.swing.motion[0][:2] - [x, y]))[1]) > 0.1
            )  # the feet never cross
        last = plan
    assert not gait.walking
    np.testing.assert_allclose(last.dcm, gait.feet[:, :2].mean(axis=0), atol=1e-3)
    assert np.linalg.norm(gait.feet[0] - gait.feet[1]) == pytest.approx(0.15)
