"""The generated human, as other people's libraries read it."""

from pathlib import Path

import mujoco
import numpy as np
import pinocchio as pin
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from urdf_parser_py.urdf import URDF

from hpf_model import SEGMENTS, InputError, Skeleton, human_model, load_model

URDFS = Path(__file__).parents[2] / "urdf"


@pytest.mark.parametrize("dof", [66, 48])
def test_the_shipped_models_are_the_generators(dof):
    generated = human_model(Skeleton.from_height(1.75), 70, dof=dof).urdf
    assert (URDFS / f"human_{dof}dof.urdf").read_text() == generated


@settings(max_examples=6)
@given(st.floats(1.0, 2.2), st.floats(20, 200), st.sampled_from([66, 48]))
def test_any_person_loads_in_ros_pinocchio_and_mujoco(height, mass, dof):
    skeleton = Skeleton.from_height(height)
    model = human_model(skeleton, mass, dof=dof)
    assert skeleton.height == pytest.approx(height)
    assert set(SEGMENTS) <= set(URDF.from_xml_string(model.urdf).link_map)
    floating = pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
    assert (floating.nv, pin.computeTotalMass(floating)) == (6 + dof, pytest.approx(mass))
    assert mujoco.MjModel.from_xml_string(model.urdf).nv == dof


def test_the_thesis_inertias_are_those_that_mujoco_finds_from_the_shapes():
    model = human_model(Skeleton.from_height(1.6), 55, body="thesis")
    spec = mujoco.MjSpec.from_string(model.urdf)
    spec.compiler.inertiafromgeom = True
    spec.compiler.fusestatic = False
    simulated = spec.compile()
    for name in SEGMENTS:
        body = simulated.body(name)
        link = model.links[name]
        axes = np.empty(9)
        mujoco.mju_quat2Mat(axes, body.iquat)
        inertia = axes.reshape(3, 3) @ np.diag(body.inertia) @ axes.reshape(3, 3).T
        np.testing.assert_allclose(link.inertia / link.mass, inertia / body.mass, atol=1e-7)
        np.testing.assert_allclose(link.com, body.ipos, atol=1e-7)


@pytest.mark.parametrize("dof", [66, 48])
def test_the_public_models_have_the_same_joints(data, dof):
    public = load_model(data / "urdf" / f"humanSubject01_{dof}dof.urdf")
    assert set(public.dof_names) == set(load_model(URDFS / f"human_{dof}dof.urdf").dof_names)
    assert all(np.isinf(joint.speed_limit) for joint in public.dofs)


@pytest.mark.parametrize(("height", "mass"), [(175, 70), (np.nan, 70), (1.75, 70_000), (1.75, -1)])
def test_what_is_no_person_is_refused(height, mass):
    with pytest.raises(InputError, match="not a person's"):
        human_model(Skeleton.from_height(height), mass)
