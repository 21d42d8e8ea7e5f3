import numpy as np
from scipy.spatial.transform import Rotation

from hpf_retargeting.poses import point_of


def test_a_point_moves_as_scipy_moves_it():
    turn = Rotation.random(random_state=0)
    found = point_of(np.array([1.0, 2.0, 3.0, *turn.as_quat()]), (0.3, -0.2, 0.5))
    np.testing.assert_allclose(found, turn.apply([0.3, -0.2, 0.5]) + [1, 2, 3])
