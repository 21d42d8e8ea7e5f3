"""Any model's kinematics, against Pinocchio."""

import numpy as np
import pytest
from oracle import Oracle
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_model import load_model
from hpf_model.model import Shape


@pytest.mark.parametrize("name", ["atlas", "nao", "humanSubject01_48dof"])
def test_link_poses_are_pinocchios(data, name):
    model = load_model(data / "urdf" / f"{name}.urdf")
    random = np.random.default_rng(0)
    base = random.normal(size=3), Rotation.random(random_state=0).as_quat()
    joints = random.uniform(-1, 1, len(model.dofs))
    poses = model.link_poses(*base, joints)
    positions, orientations = Oracle(model).place(*base, joints).poses(poses)
    np.testing.assert_allclose([pose[0] for pose in poses.values()], positions, atol=1e-9)
    turns = rotations.difference(np.array([pose[1] for pose in poses.values()]), orientations)
    np.testing.assert_allclose(turns, 0, atol=1e-9)


@pytest.mark.parametrize(
    ("kind", "size", "half"),
    [("box", (2, 4, 6), (1, 3, 2)), ("cylinder", (1, 6), (1, 3, 1)), ("sphere", (2,), (2, 2, 2))],
)
def test_the_corners_of_a_shape_on_its_side(kind, size, half):
    centre = np.array([10.0, 0.0, 0.0])
    corners = Shape(kind, size, centre, rotations.exp([np.pi / 2, 0, 0])).corners()
    np.testing.assert_allclose(corners.max(axis=0), centre + half)
    np.testing.assert_allclose(corners.min(axis=0), centre - half)
