"""Whatever the fit finds is a body."""

import mujoco
import numpy as np
import pytest

from hpf_dynamics.fitting.changes import LARGEST_CHANGE, Changes
from hpf_model import Skeleton
from hpf_model.anatomy import ANATOMY
from hpf_model.bodies import body_masses
from hpf_model.human import model_with_masses
from hpf_model.segment_solids import segment_solid


@pytest.mark.parametrize("seed", range(5))
def test_the_largest_changes_leave_a_symmetric_body_with_centres_near_its_segments(seed):
    skeleton = Skeleton.from_height(1.7)
    changes = Changes.of(body_masses(skeleton), skeleton)
    signs = np.random.default_rng(seed).choice([-1, 1], len(changes))
    model = model_with_masses(skeleton, 60, changes.body(LARGEST_CHANGE * signs))
    assert model.mass == pytest.approx(60)
    assert mujoco.MjModel.from_xml_string(model.urdf).nv == 66
    for segment in ANATOMY:
        link, solid = model.links[segment.name], segment_solid(segment, skeleton)
        mirrored = model.links[segment.name.replace("Left", "Right")]
        assert link.mass == mirrored.mass > 0
        assert np.all(np.abs(link.com - solid.centre) < solid.extent / 2 + 0.015)
        if "Right" not in segment.name:
            np.testing.assert_allclose(link.com * [1, -1, 1], mirrored.com, atol=1e-8)
