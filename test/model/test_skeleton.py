"""Every way to a skeleton gives back the one that it started from."""

import numpy as np
import pytest

from hpf_core import rotations
from hpf_model import SEGMENTS, InputError, Skeleton, human_model

SKELETON = Skeleton.from_height(1.6)


def test_from_its_t_pose_anywhere():
    found = Skeleton.from_t_pose(SKELETON.t_pose + np.array([3.0, 2.0, 1.0]))
    np.testing.assert_allclose(found.offsets, SKELETON.offsets, atol=1e-12)
    assert found.height == pytest.approx(1.6)


def test_from_any_pose():
    model = human_model(SKELETON, 60)
    angles = np.random.default_rng(0).uniform(-1, 1, len(model.dofs))
    poses = model.link_poses(np.ones(3), rotations.exp([0.3, 0.2, 0.1]), angles)
    positions, orientations = zip(*(poses[name] for name in SEGMENTS), strict=True)
    found = Skeleton.from_pose(np.array(positions), np.array(orientations))
    np.testing.assert_allclose(found.offsets, SKELETON.offsets, atol=1e-7)


def test_the_left_side_is_towards_plus_y():
    x, y, z = SKELETON.offset("LeftUpperLeg")
    assert y > 0
    assert SKELETON.offset("RightUpperLeg").tolist() == [x, -y, z]


def test_a_t_pose_in_millimetres_is_refused():
    with pytest.raises(InputError, match="1600 m is not a person's"):
        Skeleton.from_t_pose(1000 * SKELETON.t_pose)
