import dataclasses

import numpy as np
import pytest
from motions import SKELETON
from retargeting.robots import standing_still
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_retargeting import Retargeter, load_robot
from hpf_retargeting.scores import Scores
from hpf_wearables.calibration import N_POSE


def test_a_robot_that_is_the_person_but_for_known_faults_scores_those_faults():
    model, robot_map = load_robot("human", skeleton=SKELETON)
    retargeter = Retargeter(model, robot_map, SKELETON)
    samples = standing_still(10, np.tile(rotations.IDENTITY, (len(N_POSE), 1)))
    row = retargeter.body.row
    references = []
    for sample in samples:
        reference = retargeter.step(sample)
        frames = reference.frames.copy()
        frames[:, :3] += [0.05 * sample.time, 0, -0.01]
        forearm = frames[row("LeftHand"), :3] - frames[row("LeftForeArm"), :3]
        tilted = Rotation.from_euler("x", 30, degrees=True).apply(forearm)
        frames[row("LeftHand"), :3] += tilted - forearm
        references.append(dataclasses.replace(reference, frames=frames))
    scores = Scores(model, retargeter, 60, fixed_base=False)
    scores.add(samples, references)
    found = scores.summary()
    assert found["links"]["LeftForeArm"]["direction_median_deg"] == pytest.approx(30, abs=0.3)
    assert found["links"]["RightForeArm"]["direction_median_deg"] < 0.3
    assert found["stance_slip_m_s"] == pytest.approx(0.05, abs=1e-3)
    assert found["lowest_sole_m"] == pytest.approx(-0.01, abs=1e-4)
