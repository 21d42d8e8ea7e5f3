"""Three angles from a rotation, against SciPy."""

import itertools

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from hpf_kinematics.gimbals import gimbal_angles

AXES = {"X": (1.0, 0.0, 0.0), "Y": (0.0, 1.0, 0.0), "Z": (0.0, 0.0, 1.0)}


def angles_of(rotation, order):
    return gimbal_angles(tuple(rotation.as_quat()), *(AXES[name] for name in order))


@pytest.mark.parametrize("order", ["".join(order) for order in itertools.permutations(AXES)])
def test_the_angles_make_the_rotation_at_the_lock_too(order):
    locked = Rotation.from_euler(order, [[0.3, np.pi / 2, -1.0], [0.3, -np.pi / 2, -1.0]])
    for rotation in [*Rotation.from_quat(np.random.default_rng(0).normal(size=(20, 4))), *locked]:
        made = Rotation.from_euler(order, angles_of(rotation, order))
        assert made.approx_equal(rotation, atol=1e-7)


def test_a_deeply_bent_knee_reads_as_flexion_alone():
    bent = Rotation.from_euler("Y", 120, degrees=True)
    np.testing.assert_allclose(np.degrees(angles_of(bent, "XYZ")), [0, 120, 0], atol=1e-9)
