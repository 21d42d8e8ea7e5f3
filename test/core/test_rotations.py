"""Both sets of rotation functions, NumPy's and the kernels', against SciPy."""

import numpy as np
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
