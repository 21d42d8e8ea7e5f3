import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hpf_retargeting
from hpf_model import InputError, load_model
from hpf_model.robots import robot_path
from hpf_retargeting import RobotMap, load_robot
from hpf_retargeting.suggestion import suggest_map


def test_a_wrong_name_gets_the_nearest_right_one():
    with pytest.raises(InputError, match=r"no robot 'talso'.*talos"):
        load_robot("talso")
    with pytest.raises(InputError, match=r"no segment 'Haed' under links.*Head"):
        RobotMap(links={"Head": "head"}, weights={"Haed": 1})


@pytest.mark.slow
def test_a_new_map_file_is_a_new_robot(tmp_path):
    package = tmp_path / "hpf_retargeting"
    shutil.copytree(Path(hpf_retargeting.__file__).parent, package)
    (package / "maps" / "romeo.yaml").write_text(suggest_map(load_model(robot_path("romeo"))))
    program = "from hpf_retargeting import load_robot; print(load_robot('romeo')[1].links)"
    found = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert "'LeftHand': 'l_wrist'" in found
