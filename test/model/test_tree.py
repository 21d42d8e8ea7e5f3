"""The flat model and its kernel, against Pinocchio."""

import numpy as np
import pinocchio as pin
from oracle import Oracle

from hpf_core import rotations
from hpf_model import Skeleton, human_model, load_model
from hpf_model.tree import PlacedModel, is_gimbal


def test_poses_and_the_centre_of_mass_are_pinocchios(data):
    model = load_model(data / "urdf" / "atlas.urdf")
    random = np.random.default_rng(0)
    base = random.normal(size=3), rotations.exp(random.normal(size=3))
    joints = random.uniform(-1, 1, len(model.dofs))
    oracle = Oracle(model).place(*base, joints)
    positions, orientations = oracle.poses(model.links)
    placed = PlacedModel(model)
    poses = placed.poses(*base, joints)
    np.testing.assert_allclose(poses[:, :3], positions, atol=1e-9)
    np.testing.assert_allclose(rotations.difference(poses[:, 3:], orientations), 0, atol=1e-9)
    centre = pin.centerOfMass(oracle.model, oracle.data, oracle.q)
    np.testing.assert_allclose(placed.centre_of_mass(poses), centre, atol=1e-9)


def test_only_the_three_axes_of_one_joint_are_a_gimbal():
    dofs = human_model(Skeleton.from_height(1.75), 70).dofs
    assert is_gimbal(dofs[0:3])
    assert not is_gimbal(dofs[0:2])
    assert not is_gimbal(dofs[1:4])
