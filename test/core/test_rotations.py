"""Both sets of rotation functions, NumPy's and the kernels', against SciPy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_core.kernels import algebra

VECTORS = st.tuples(*[st.floats(-1.8, 1.8)] * 3)  # shorter than pi


@given(VECTORS, VECTORS, VECTORS, st.sampled_from([rotations, algebra]))
def test_operations_are_scipys(first, second, vector, module):
    a, b = (np.array(module.exp(turn)) for turn in (first, second))
    A, B = Rotation.from_rotvec(first), Rotation.from_rotvec(second)
    np.testing.assert_allclose(a, A.as_quat(), atol=1e-12)
    np.testing.assert_allclose(module.log(-a), first, atol=1e-9)
    np.testing.assert_allclose(module.rotate(a, vector), A.apply(vector), atol=1e-12)
    assert Rotation.from_quat(module.compose(a, b)).approx_equal(A * B)
    assert Rotation.from_rotvec(module.difference(a, b)).approx_equal(A * B.inv())


@given(VECTORS)
def test_roll_pitch_yaw_is_about_fixed_axes(angles):
    assert Rotation.from_quat(rotations.from_rpy(angles)).approx_equal(
        Rotation.from_euler("xyz", angles)
    )


@given(VECTORS, VECTORS)
def test_a_wrench_turns_as_two_vectors(turn, force):
    moment = np.array([1.0, 2.0, 3.0])
    turned = rotations.rotate_wrench(rotations.exp(turn), np.concatenate([force, moment]))
    expected = Rotation.from_rotvec(turn).apply([force, moment])
    np.testing.assert_allclose(turned, expected.ravel(), atol=1e-12)


@pytest.mark.parametrize("end", [(0, 0, 2), (1, 2, 3), (0, 0, -2)], ids=["same", "any", "opposite"])
def test_the_rotation_between_directions_is_the_smallest(end):
    up = np.array([0.0, 0.0, 1.0])
    direction = end / np.linalg.norm(end)
    turn = Rotation.from_quat(rotations.between(up, np.array(end, float)))
    np.testing.assert_allclose(turn.apply(up), direction, atol=1e-12)
    assert turn.magnitude() == pytest.approx(np.arccos(up @ direction))
