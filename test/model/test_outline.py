"""What is drawn of a model that has only meshes."""

import numpy as np

from hpf_model import parse_model
from hpf_model.outline import outline

ROBOT = """<robot name="arm">
<link name="base"><visual><geometry><mesh filename="absent.stl"/></geometry></visual></link>
<link name="arm"><inertial><origin xyz="0.3 0 0"/><mass value="1"/></inertial></link>
<link name="camera"/>
<joint name="turn" type="continuous"><parent link="base"/><child link="arm"/>
  <origin xyz="0 0 1"/></joint>
<joint name="mount" type="fixed"><parent link="arm"/><child link="camera"/>
  <origin xyz="0 0.5 0"/></joint>
</robot>"""


def test_sticks_lead_to_joints_and_the_last_mass_but_not_to_a_massless_frame():
    shapes = outline(parse_model(ROBOT))
    (trunk,) = shapes["base"]
    (arm,) = shapes["arm"]
    np.testing.assert_allclose(trunk.position, [0, 0, 0.5])
    np.testing.assert_allclose(arm.position, [0.15, 0, 0])
    assert shapes["camera"] == []
