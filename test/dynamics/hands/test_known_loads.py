"""A load that the user declares."""

import numpy as np
import pytest
from results import columns, rms, summary

from hpf_core.kernels.spatial import Z
from hpf_model.anatomy import FEET
from hpf_wearables.synthetic import synthetic_trial


@pytest.mark.slow
def test_a_known_load_gives_the_true_back_and_arm(estimated, tmp_path):
    truth = synthetic_trial(load=10, rate=30)
    start, stop = truth.phases["hold"]
    out = estimated(
        truth.write(tmp_path)[0], "--mass", 70, "--load", f"right=10@{start - 1}-{stop}"
    )
    names = ["jL5S1_roty", "jRightElbow_rotz"]
    holding = slice(round(30 * start), round(30 * stop))
    true = truth.torques[:, list(map(truth.model.dof_index, names))]
    assert rms((columns(out / "joint_torques.csv", names) - true)[holding]) < 1
    assert summary(out)["ergonomics"]["lifts"][0]["load_kg"] == pytest.approx(10, abs=0.1)
    vertical = columns(out / "wrenches.csv", ["LeftFoot_fz", "RightFoot_fz"])
    true_vertical = truth.wrenches[:, : len(FEET), Z]
    assert rms(vertical - true_vertical) < 0.08 * np.ptp(true_vertical)
