"""OpenSim's force tables."""

import pytest
from wearables.force_files import NAMINGS, mot_text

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
