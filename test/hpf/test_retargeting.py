import numpy as np
import pytest

import hpf

pytestmark = pytest.mark.slow


def test_a_robots_angles_are_those_of_its_archive(standing, tmp_path):
    result = hpf.retarget(standing[0], robot="g1", config={"retargeting": {"smoothing": 0.2}})
    result.save(tmp_path)
    archive = np.load(tmp_path / "motion.npz")
    loaded = hpf.load(tmp_path)
    for name, angles in zip(archive["joint_names"], archive["joint_positions"].T, strict=True):
        assert loaded.angles[name] == pytest.approx(angles, abs=1e-6)
    assert abs(loaded.angles["left_shoulder_roll_joint"][-1]) > 1  # the person is in a T-pose
    assert loaded.summary["parameters"]["retargeting"]["smoothing"] == 0.2
