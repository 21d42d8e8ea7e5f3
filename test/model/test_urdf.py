"""Any URDF: what is read from it, and its faults."""

import numpy as np
import pytest

from hpf_core import rotations
from hpf_model import InputError, Skeleton, human_model, parse_model
from hpf_model.urdf import simplified, with_mass

ARM = """<robot name="arm">
<link name="a"/>
<link name="b"><inertial><mass value="2"/></inertial></link>
<joint name="j" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/>
<limit lower="-1" upper="1" effort="5" velocity="2"/></joint>
</robot>"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('name="b"', 'name="a"', "line 3, link 'a': this name is used twice"),
        ('value="2"', 'value="-2"', "line 3, link 'b': .*negative"),
        ('value="2"', 'value="nan"', "line 3, link 'b': .*not finite"),
        ('value="2"', 'value="heavy"', "line 3, link 'b': .*heavy"),
        ("0 0 1", "0 0 0", "line 4, joint 'j': its axis is not a direction"),
        ('lower="-1"', 'lower="3"', "lower limit is above"),
        ("revolute", "planar", "'planar' is not supported"),
        ('<link name="a"/>', '<link name="a"/><link name="c"/>', "one root link"),
        ('parent link="a"', 'parent link="b"', "closed loop"),
        ("</joint>", '<mimic joint="k"/></joint>', "mimics 'k'"),
        (' effort="5"', "", "line 4, joint 'j': its <limit> has no effort"),
        ('effort="5"', 'effort="nan"', "not finite"),
        ("</joint>", '<origin xyz="0,1 0 0"/></joint>', "xyz='0,1 0 0', which is not 3 numbers"),
        ("</joint>", '<origin quat_xyzw="1 0 0 1"/></joint>', 'version="1.1"'),
        ('<child link="b"/>', "", "has no <child>"),
        ('value="2"', 'value="${mass}"', "line 3: this is a xacro.*Expand it"),
        ("</robot>", '<xacro:hand parent="b"/></robot>', "line 6: this is a xacro"),
        ("robot", "sdf", "root element is <sdf>"),
    ],
)
def test_a_fault_is_named(old, new, message):
    assert parse_model(ARM).mass == 2
    with pytest.raises(InputError, match=message):
        parse_model(ARM.replace(old, new))


def test_limits_are_read_and_those_that_do_not_apply_are_infinite():
    (joint,) = parse_model(ARM).dofs
    assert (joint.lower, joint.upper, joint.effort_limit, joint.speed_limit) == (-1, 1, 5, 2)
    (wheel,) = parse_model(ARM.replace("revolute", "continuous").replace('"5"', '"0"')).dofs
    assert (wheel.lower, wheel.upper, wheel.effort_limit) == (-np.inf, np.inf, np.inf)


def test_a_new_mass_scales_the_inertia_too():
    inertia = '<inertia ixx="1" ixy="0" ixz="0" iyy="2" iyz="0" izz="3"/></inertial>'
    model = with_mass(parse_model(ARM.replace("</inertial>", inertia)), 6)
    assert model.mass == 6
    np.testing.assert_allclose(model.links["b"].inertia, np.diag([3, 6, 9]))


def test_simplifying_drops_massless_ends_but_not_what_carries_mass():
    camera = """<link name="camera"/>
    <joint name="mount" type="fixed"><parent link="b"/><child link="camera"/></joint></robot>"""
    model = simplified(parse_model(ARM.replace("</robot>", camera)), locked=["j"])
    assert list(model.links) == ["a", "b"]
    assert model.dofs == ()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<robot", '<!-- Made by hand -->\n<?xml version="1.0"?>\n<robot'),
        ("<joint", "<!---- the elbow ----><joint"),
        ("<robot", '<robot xmlns="http://www.ros.org"'),
        ("<robot", '<robot xmlns:xacro="http://www.ros.org/wiki/xacro"'),
        ("</robot>", '<gazebo><sensor:camera file="$(find arm)"/></gazebo></robot>'),
        ("</inertial>", "</inertial><visual><material><texture/></material></visual>"),
        ("</inertial>", "</inertial><visual><geometry><cone/></geometry></visual>"),
    ],
)
def test_what_ros_overlooks_changes_nothing(old, new):
    model = with_mass(parse_model(ARM.replace(old, new)), 3)
    assert (model.mass, model.dof_names) == (3, ("j",))


def test_a_quaternion_turns_masses_and_shapes_and_a_capsule_has_caps():
    origin = '<origin quat_xyzw="1 0 0 1"/>'
    inertia = '<inertia ixx="1" ixy="0" ixz="0" iyy="2" iyz="0" izz="3"/>'
    capsule = (
        f'<collision>{origin}<geometry><capsule radius=".1" length="1"/></geometry></collision>'
    )
    text = ARM.replace("</inertial>", f"{origin}{inertia}</inertial>{capsule}")
    link = parse_model(text.replace("<robot", '<robot version="1.1"')).links["b"]
    np.testing.assert_allclose(link.inertia, np.diag([1, 3, 2]), atol=1e-12)
    np.testing.assert_allclose(link.collisions[0].corners().max(axis=0), [0.1, 0.6, 0.1])


def hung(*joints):
    """ARM under links without mass. A joint is (parent, type, child)."""
    links = "".join(f'<link name="{parent}"/>' for parent, _, _ in joints)
    added = "".join(
        f'<joint name="to_{child}" type="{kind}"><origin xyz="0 0 1"/>'
        f'<parent link="{parent}"/><child link="{child}"/></joint>'
        for parent, kind, child in joints
    )
    return ARM.replace("</robot>", f"{links}{added}</robot>")


@pytest.mark.parametrize(
    "joints", [[("world", "floating", "a")], [("map", "fixed", "odom"), ("odom", "floating", "a")]]
)
def test_the_child_of_a_floating_joint_is_the_root(joints):
    model = parse_model(hung(*joints))
    assert (model.root, list(model.links), model.dof_names) == ("a", ["a", "b"], ("j",))
    assert "floating" not in model.urdf
    position, _ = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(1))["b"]
    assert not position.any()


def test_a_floating_joint_elsewhere_is_refused():
    heavy = '<link name="world"><inertial><mass value="1"/></inertial></link>'
    under_a_mass = hung(("world", "floating", "a")).replace('<link name="world"/>', heavy)
    under_a_joint = hung(("world", "continuous", "odom"), ("odom", "floating", "a"))
    for text in (under_a_mass, under_a_joint):
        with pytest.raises(InputError, match="'to_a': a floating joint must carry the whole robot"):
            parse_model(text)


def test_a_mimic_finds_a_leader_whose_prefix_was_forgotten_and_is_free_of_a_fixed_one():
    finger = """<link name="c"/><joint name="left_k" type="continuous">
    <parent link="b"/><child link="c"/><mimic joint="j" multiplier="2"/></joint></robot>"""
    text = ARM.replace('name="j"', 'name="left_j"').replace("</robot>", finger)
    assert parse_model(text).dofs[1].mimic.joint == "left_j"
    assert parse_model(text.replace("revolute", "fixed")).dofs[0].mimic is None


def test_great_limits_are_a_robots_own_and_a_persons_placeholders():
    model = parse_model(ARM.replace('"5" velocity="2"', '"1000" velocity="1000"'))
    assert model.dofs[0].effort_limit == 1000
    assert model.with_speed_limit(10).dofs[0].speed_limit == 10
    person = human_model(Skeleton.from_height(1.75), 70).urdf
    first, *others = parse_model(person.replace('effort="1000"', 'effort="200"', 1)).dofs
    assert first.effort_limit == 200
    assert {(joint.effort_limit, joint.speed_limit) for joint in others} == {(np.inf, np.inf)}
