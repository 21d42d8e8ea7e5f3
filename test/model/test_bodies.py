"""Where the mass sits: against de Leva's own totals, and the released thesis's body."""

import hashlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hpf_model import SEGMENTS, InputError, Skeleton, human_model
from hpf_model.anatomy import INDEX

SKELETON = Skeleton.from_height(1.75)
TRUNK = ("Pelvis", "L5", "L3", "T12", "T8", "LeftShoulder", "RightShoulder")
SEXES = ("male", "female", None)


def whole(skeleton, names, **choice):
    """The mass of 100 kg, the centre over the hips, and the radii of gyration of some segments."""
    model = human_model(skeleton, 100, **choice)
    links = [model.links[name] for name in names]
    masses = np.array([link.mass for link in links])
    origins = skeleton.t_pose - skeleton.t_pose[0]
    centres = np.array([origins[INDEX[link.name]] + link.com for link in links])
    centre = masses @ centres / masses.sum()
    spread = masses @ (centres - centre) ** 2
    moments = sum(np.diag(link.inertia) for link in links) + spread.sum() - spread
    return masses.sum(), centre, np.sqrt(moments / masses.sum())


@pytest.mark.parametrize(("dof", "digest"), [(66, "766411f45f55f9d1"), (48, "fa5a4aa1daaa464c")])
def test_the_thesis_body_is_the_released_one(dof, digest):
    urdf = human_model(SKELETON, 70, dof=dof, body="thesis", sex="female").urdf
    assert hashlib.sha256(urdf.encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize(
    ("sex", "mass", "below_c7", "radii"),
    [
        ("male", 43.46, 0.5138, (0.328, 0.306, 0.169)),
        ("female", 42.57, 0.4964, (0.307, 0.292, 0.147)),
    ],
)
def test_the_slices_add_up_to_de_levas_whole_trunk(sex, mass, below_c7, radii):
    """The table's row for the whole trunk, which the model does not use."""
    length = SKELETON.t_pose[INDEX["Neck"], 2] - SKELETON.t_pose[0, 2]
    found, centre, found_radii = whole(SKELETON, TRUNK, sex=sex)
    assert found == pytest.approx(mass, rel=0.01)
    assert 1 - centre[2] / length == pytest.approx(below_c7, abs=0.015)
    np.testing.assert_allclose(found_radii / length, radii, atol=0.025)


def test_a_higher_l5s1_moves_mass_to_the_pelvis_and_leaves_the_trunk_the_same():
    offsets = SKELETON.offsets.copy()
    offsets[[INDEX["L5"], INDEX["L3"]], 2] += (0.06, -0.06)
    raised = Skeleton.from_offsets(offsets)
    assert whole(raised, ["Pelvis"])[0] > 1.4 * whole(SKELETON, ["Pelvis"])[0]
    for one, other in zip(whole(raised, TRUNK), whole(SKELETON, TRUNK), strict=True):
        np.testing.assert_allclose(one, other, rtol=0.002, atol=0.003)


def test_without_a_sex_the_body_is_the_mean():
    male, female, mean = (whole(SKELETON, ["LeftUpperLeg"], sex=sex)[0] for sex in SEXES)
    assert (male, female) == pytest.approx((14.16, 14.78), rel=0.01)
    assert mean == pytest.approx((male + female) / 2, rel=1e-3)


@settings(max_examples=20)
@given(st.integers(0, 1000), st.sampled_from(SEXES), st.sampled_from(SEGMENTS[1:6]))
def test_inertias_are_physical_for_any_skeleton(seed, sex, without_length):
    offsets = SKELETON.offsets + np.random.default_rng(seed).normal(0, 0.02, (23, 3))
    offsets[INDEX[without_length]] = 0
    model = human_model(Skeleton.from_offsets(offsets), 70, sex=sex)
    assert model.mass == pytest.approx(70)
    for name in SEGMENTS:
        least, middle, most = np.linalg.eigvalsh(model.links[name].inertia)
        assert least > 0
        assert most <= least + middle


def test_the_shapes_are_those_of_the_thesis():
    def shapes(**choice):
        lines = human_model(SKELETON, 70, **choice).urdf.split("<inertial>")
        return [part.partition("</inertial>")[2] for part in lines]

    assert shapes(sex="female") == shapes(body="thesis")


@pytest.mark.parametrize("choice", [{"sex": "F"}, {"body": "dumas"}])
def test_an_unknown_choice_is_refused(choice):
    with pytest.raises(InputError, match=r"there is no .* Use "):
        human_model(SKELETON, 70, **choice)
