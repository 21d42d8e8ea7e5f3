"""The regressor against Pinocchio's."""

import numpy as np
import pinocchio as pin
from scipy.spatial.transform import Rotation

from hpf_core.arrays import GRAVITY
from hpf_dynamics.fitting.regressor import inertial_parameters, regressor
from hpf_model import Skeleton
from hpf_model.bodies import body_masses
from hpf_wearables.samples import Motion


def test_the_parameters_are_pinocchios():
    masses = body_masses(Skeleton.from_height(1.7))
    inertias = [
        pin.Inertia(one.share, one.centre, np.diag(one.share * one.gyration))
        for one in masses.values()
    ]
    expected = np.ravel([inertia.toDynamicParameters() for inertia in inertias])
    np.testing.assert_allclose(inertial_parameters(masses), expected, atol=1e-12)


def test_each_segments_columns_are_pinocchios_moved_to_the_pelvis():
    random = np.random.default_rng(0)
    turns = Rotation.from_quat(random.normal(size=(23, 4)))
    position, spin, acceleration, spinning_up = random.normal(size=(4, 23, 3))
    fields = position, turns.as_quat(), 0 * spin, spin, acceleration, spinning_up
    (found,) = regressor(Motion(np.zeros(1), *(field[None] for field in fields)))
    for index, W_R_segment in enumerate(turns.as_matrix()):
        velocity = pin.Motion(np.zeros(3), spin[index] @ W_R_segment)
        proper = acceleration[index] + [0, 0, GRAVITY]
        rate = pin.Motion(proper @ W_R_segment, spinning_up[index] @ W_R_segment)
        to_pelvis = pin.SE3(W_R_segment, position[index] - position[0]).dualAction
        expected = to_pelvis @ pin.bodyRegressor(velocity, rate)
        np.testing.assert_allclose(found[:, 10 * index : 10 * index + 10], expected, atol=1e-9)
