import math

import numpy as np
import pytest
from motions import SKELETON

from hpf_model import Skeleton
from hpf_retargeting import Retargeter, load_robot
from hpf_retargeting.dropouts import Resumer
from hpf_wearables import MotionSample
from hpf_wearables.calibration import N_POSE

STANDING = np.hstack([SKELETON.t_pose, N_POSE])
LOWERED = STANDING - [0, 0, 0.02, 0, 0, 0, 0]


@pytest.mark.parametrize("resumed_at, interrupted", [(5.0, False), (-5.0, False), (0.02, True)])
def test_after_a_gap_a_step_back_or_an_interruption_it_eases_for_a_second(resumed_at, interrupted):
    resumer = Resumer(max_gap=0.1)
    assert resumer.step(0.0, STANDING)[0] == math.inf
    resumer.step(0.01, STANDING)
    if interrupted:
        resumer.interrupt()
    steps = [resumer.step(resumed_at + n / 100, LOWERED) for n in range(110)]
    periods, poses = zip(*steps, strict=True)
    np.testing.assert_allclose(periods, 0.01)
    np.testing.assert_allclose(poses[0], STANDING, atol=1e-6)
    np.testing.assert_allclose(poses[49], (STANDING + LOWERED) / 2, atol=1e-6)
    np.testing.assert_array_equal(poses[-1], LOWERED)


def test_a_reset_of_the_suits_origin_does_not_move_the_robot():
    skeleton = Skeleton.from_height(1.75)
    retargeter = Retargeter(*load_robot("g1"), skeleton)
    references = [
        retargeter.step(MotionSample(n / 60, skeleton.t_pose + [2.0 * (n > 30), 0, 0], N_POSE))
        for n in range(90)
    ]
    assert np.ptp([reference.base_position for reference in references[20:]], axis=0).max() < 1e-3
