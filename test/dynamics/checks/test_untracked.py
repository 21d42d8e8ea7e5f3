"""Recordings of the upper body alone."""

import numpy as np
import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import summary, table

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_model import SEGMENTS
from hpf_wearables.files.motion.mvnx_writer import write_mvnx


@pytest.mark.parametrize("file", ["mvnx/upper_body_v4_60hz.mvnx", "exports/upper_body_60hz.bvh"])
def test_an_upper_body_gets_no_leg_torques(estimated, data, file):
    out = estimated(data / file, "--mass", 70)
    torques = table(out / "joint_torques.csv")
    for name in torques.dtype.names[1:]:
        is_leg = any(joint in name for joint in ("Hip", "Knee", "Ankle", "BallFoot"))
        assert np.all(np.isnan(torques[name]) == is_leg)
    assert np.isnan(table(out / "wrenches.csv")["LeftFoot_fz"]).all()
    assert "legs were not tracked" in " ".join(summary(out)["warnings"])


def test_forces_for_an_upper_body_are_said_to_be_unused(estimated, data, tmp_path):
    (tmp_path / "shoes.csv").write_text(standing_shoes())
    out = estimated(data / "mvnx" / "upper_body_v4_60hz.mvnx", "--forces", tmp_path / "shoes.csv")
    warnings = " ".join(summary(out)["warnings"])
    assert "forces were not used" in warnings
    assert "give --mass" in warnings


def test_legs_that_stand_perfectly_still_are_tracked(estimated, tmp_path):
    motion = poses_of(swaying(60, size=0))
    nod = np.outer(0.2 * np.sin(2 * motion.time), [0, 1, 0])
    motion.orientations[:, SEGMENTS.index("Head")] = rotations.exp(nod)
    write_mvnx(tmp_path / "motion.mvnx", SKELETON, motion, 60)
    (tmp_path / "shoes.csv").write_text(standing_shoes())
    out = estimated(tmp_path / "motion.mvnx", "--forces", tmp_path / "shoes.csv")
    assert summary(out)["forces"] == "measured"
    assert table(out / "wrenches.csv")["LeftFoot_fz"] == pytest.approx(35 * GRAVITY, abs=2)
