"""Xsens' BVH against the MVNX of the same recording."""

import re

import numpy as np
import pytest
from wearables.motion_files import assert_same

from hpf_wearables import read_motion

CHANNELS = "CHANNELS 3 Yrotation Xrotation Zrotation"


def edited_bvh(data, variant):
    head, _, rest = (data / "exports" / "upper_body_60hz.bvh").read_text().partition("MOTION")
    rows = np.loadtxt(rest.splitlines()[3:])
    if variant == "mm":
        head = re.sub(r"-?\d+\.\d+", lambda number: f"{10 * float(number[0])}", head)
        rows[:, :3] *= 10
    elif variant == "no reference":
        rows = rows[1:]
    elif variant == "prop":
        prop = f"JOINT Prop1\n{{\nOFFSET 1 2 3\n{CHANNELS}\nEnd Site\n{{\nOFFSET 0 1 0\n}}\n}}\n"
        head = head.replace("JOINT LeftCollar", prop + "JOINT LeftCollar")
        rows = np.insert(rows, [36] * 3, 45.0, axis=1)
    elif variant == "z up":
        head = re.sub(r"OFFSET (\S+) (\S+) (\S+)", r"OFFSET \3 \1 \2", head)
        head = re.sub(
            "[XYZ](?=posi|rota)", lambda axis: {"X": "Y", "Y": "Z", "Z": "X"}[axis[0]], head
        )
    lines = (" ".join(map(str, row)) for row in rows)
    return f"{head}MOTION\nFrames: {len(rows)}\nFrame Time: 0.016667\n" + "\n".join(lines)


@pytest.mark.parametrize("variant", ["as exported", "mm", "no reference", "prop", "z up"])
def test_the_bvh_is_its_mvnx(data, tmp_path, variant):
    (tmp_path / "trial.bvh").write_text(edited_bvh(data, variant))
    found = read_motion(tmp_path / "trial.bvh")
    assert found.rate == 60
    assert_same(found[:], read_motion(data / "mvnx" / "upper_body_v4_60hz.mvnx")[1:], 5e-3)
