"""A person's model from elsewhere: extra joints are fixed, and missing segments named."""

import numpy as np
import pytest

import hpf
from hpf_dynamics.ground.soles import sole_points
from hpf_dynamics.segments import segment_records
from hpf_model import SEGMENTS, InputError, Skeleton, human_model, load_model, parse_model
from hpf_model.given_human import as_human
from hpf_model.tree import flatten

PERSON = human_model(Skeleton.from_height(1.75), 70)
HEEL = """<link name="Heel"><inertial><mass value="0.5"/></inertial></link>
<joint name="jHeel" type="continuous"><origin xyz="-0.05 0 -0.06"/>
<parent link="RightFoot"/><child link="Heel"/></joint>"""
WITH_HEEL = parse_model(PERSON.urdf.replace("<link", HEEL + "<link", 1))


def test_a_heel_is_fixed_and_its_mass_goes_to_the_foot():
    model = as_human(WITH_HEEL)
    assert model.dof_names == parse_model(model.urdf).dof_names == PERSON.dof_names
    foot = PERSON.links["RightFoot"]
    lumped = segment_records(model, *flatten(model))[SEGMENTS.index("RightFoot")]
    assert lumped["mass"] == pytest.approx(foot.mass + 0.5, abs=1e-5)  # and the traces
    moment = foot.mass * foot.com + 0.5 * np.array([-0.05, 0, -0.06])
    np.testing.assert_allclose(lumped["mass"] * lumped["com"], moment, atol=1e-9)


def test_a_heel_is_not_taken_for_the_ball_of_the_foot():
    np.testing.assert_array_equal(
        sole_points(as_human(WITH_HEEL))["local"], sole_points(PERSON)["local"]
    )


def test_a_trunk_of_two_parts_is_named():
    text = PERSON.urdf.replace('"L5"', '"LowerTrunk"').replace('"T8"', '"UpperTrunk"')
    with pytest.raises(InputError, match=r"no link 'L5', 'T8'\. Its trunk is LowerTrunk and Upper"):
        as_human(parse_model(text))


@pytest.mark.slow
def test_a_result_has_the_joints_of_its_model(data, cases, tmp_path):
    urdf = cases / "human-gazebo-mesh-models" / "heel.urdf"
    hpf.estimate(data / "walk" / "motion.mvnx", model=urdf, out=tmp_path)
    header = (tmp_path / "joint_angles.csv").read_text().partition("\n")[0].split(",")
    joints = load_model(tmp_path / "model.urdf").dof_names
    assert [name for name in header if name.startswith("j")] == list(joints)
    assert set(load_model(urdf).dof_names) - set(joints) == {"jRightHeel_roty"}
