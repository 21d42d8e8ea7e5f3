"""Any URDF: what is read from it, and its faults."""

import numpy as np
import pytest

from hpf_model import InputError, parse_model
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
