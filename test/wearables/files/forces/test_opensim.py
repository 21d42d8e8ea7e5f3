"""OpenSim's force tables."""

import numpy as np
import pytest
from wearables.force_files import NAMINGS, mot_text

from hpf_model import InputError
from hpf_wearables.files.forces import read_force_file


@pytest.mark.parametrize("naming", NAMINGS)
def test_opensim_columns_by_any_name(tmp_path, naming):
    (tmp_path / "forces.sto").write_text(mot_text(naming))
    first, second = read_force_file(tmp_path / "forces.sto")
    assert first.values[:][0].tolist() == [0, 700, 0, -1400, 5, 700]
    assert (len(second.time), second.values[:].any()) == (6, False)
    assert (first.link, second.link) == (
        ("RightFoot", "LeftFoot") if NAMINGS[naming][2] else (None, None)
    )


@pytest.mark.parametrize(
    "name", ["pelvis_t{}", "pelvis_t{}_u", "knee_t{}_r", "/jointset/ground_pelvis/pelvis_t{}/value"]
)
def test_coordinates_beside_the_forces_are_ignored(cases, tmp_path, name):
    text = (cases / "mot-with-coordinates" / "grf.mot").read_text()
    for axis in "xyz":
        text = text.replace(f"pelvis_t{axis}", name.format(axis))
    (tmp_path / "grf.mot").write_text(text)
    right, left = read_force_file(tmp_path / "grf.mot")
    forces = np.hstack([right.values[:][:, :3], left.values[:][:, :3]])
    expected = np.loadtxt(tmp_path / "grf.mot", skiprows=3)[:, [4, 5, 6, 13, 14, 15]]
    np.testing.assert_array_equal(forces, expected)


def test_a_torque_without_its_force_is_no_coordinate(tmp_path):
    (tmp_path / "grf.mot").write_text(mot_text("gait").replace("1_ground_torque_", "l_t"))
    with pytest.raises(InputError, match=r"missing column: the force x.* of force l"):
        read_force_file(tmp_path / "grf.mot")
