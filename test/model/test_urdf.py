"""Any URDF: its kinematics against Pinocchio, and its faults."""

import numpy as np
import pytest
from oracle import Oracle
from scipy.spatial.transform import Rotation

from hpf_core import rotations
from hpf_model import InputError, load_model, parse_model

ARM = """<robot name="arm">
<link name="a"/>
<link name="b"><inertial><mass value="2"/></inertial></link>
<joint name="j" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/>
<limit lower="-1" upper="1" effort="5" velocity="2"/></joint>
</robot>"""


@pytest.mark.parametrize("name", ["atlas", "nao", "humanSubject01_48dof"])
def test_link_poses_are_pinocchios(data, name):
    model, random = load_model(data / "urdf" / f"{name}.urdf"), np.random.default_rng(0)
    base = random.normal(size=3), Rotation.random(random_state=0).as_quat()
    joints = random.uniform(-1, 1, len(model.dofs))
    poses = model.link_poses(*base, joints)
    positions, orientations = Oracle(model).place(*base, joints).poses(poses)
    np.testing.assert_allclose([pose[0] for pose in poses.values()], positions, atol=1e-9)
    turns = rotations.difference(np.array([pose[1] for pose in poses.values()]), orientations)
    np.testing.assert_allclose(turns, 0, atol=1e-9)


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
