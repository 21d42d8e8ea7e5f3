"""Past a limit, a file is refused within a memory cap. Names from files stay text."""

import gzip
import os
import resource
import subprocess
import sys
import unittest.mock
import zipfile

import pytest
from motions import SKELETON, poses_of, standing_shoes, swaying
from results import table

from hpf_model import human_model
from hpf_wearables.files.motion.mvnx_writer import write_mvnx

CHECK = """
import sys
from hpf.config import Config
from hpf_model import InputError, load_model
from hpf_core.yaml_file import load_parameters
from hpf_wearables import read_motion
from hpf_wearables.files.forces import read_force_file

readers = {"csv": read_force_file, "urdf": load_model, "yaml": lambda p: load_parameters(Config, p)}
for path in sys.argv[1:]:
    try:
        readers.get(path.rpartition(".")[2], read_motion)(path)
    except InputError as error:
        print(str(error)[:400].replace("\\n", " "))
"""


@pytest.mark.slow
def test_what_is_past_a_limit_is_refused_under_a_memory_cap(tmp_path):
    spaces = gzip.compress(b"\n" * (1 << 24)) * 400
    aliases = "".join(f"a{n + 1}: &a{n + 1} {{<<: [{f'*a{n},' * 9}]}}\n" for n in range(12))
    lists = "".join(f"&a{n + 1} [{f'*a{n},' * 9}]," for n in range(12))
    files = {
        "sparse.mvnx": (b"<mvnx>", "256 GB"),
        "bomb.mvnx": (gzip.compress(b"<mvnx>") + gzip.compress(b"<a/>" * (1 << 22)) * 400, "limit"),
        "nested.mvnx": (b"<mvnx>" + b"<a>" * 100_000, "depth"),
        "nested.bvh": (
            b"HIERARCHY\nROOT a\n{\n" + b"JOINT a\n{\n" * 100_000,
            "limit of 1000 joints",
        ),
        "line.csv": (standing_shoes().encode() + b"1" * (1 << 23), "limit of 1 MB"),
        "bomb.csv": (gzip.compress(standing_shoes().encode()) + spaces, "blank lines"),
        "bomb.urdf": (spaces, "limit"),
        "merges.yaml": (f"a0: &a0 {{x: 1}}\n{aliases}".encode(), "limit"),
        "aliases.yaml": (f"filter: {{cutoff: [&a0 [1], {lists}]}}".encode(), "not a finite number"),
        "nested.yaml": (b"[" * 10_000, "not valid YAML"),
        "bomb.xlsx": (b"", "400 times"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    os.truncate(tmp_path / "sparse.mvnx", 300 << 30)
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as workbook:
        workbook.writestr("xl/worksheets/sheet1.xml", b" " * (1 << 26))
    result = subprocess.run(
        [sys.executable, "-c", CHECK, *files],
        cwd=tmp_path,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20)),
        capture_output=True,
        text=True,
        timeout=300,
    )
    (tmp_path / "sparse.mvnx").unlink()
    assert result.returncode == 0, result.stderr
    for line, (name, (_, cause)) in zip(result.stdout.splitlines(), files.items(), strict=True):
        assert line.startswith(name)
        assert cause in line


def test_sto_files_open_in_opensim_and_a_joints_name_is_no_formula(estimated, tmp_path):
    write_mvnx(tmp_path / "motion.mvnx", SKELETON, poses_of(swaying(20)), 20)
    urdf = human_model(SKELETON, 70).urdf.replace("jC1Head_rotx", "=HYPERLINK(1) &lt;b&gt;")
    (tmp_path / "person.urdf").write_text(urdf)
    out = estimated(tmp_path / "motion.mvnx", "--model", tmp_path / "person.urdf", "--sto")
    assert ",'=HYPERLINK(1) <b>," in (out / "joint_angles.csv").read_text()
    with unittest.mock.patch.dict(os.environ):  # it replaces LD_LIBRARY_PATH, which ROS needs
        import opensim
    opensim.Logger.removeFileSink()  # or it logs into the working folder
    torques = opensim.TimeSeriesTable(str(out / "joint_torques.sto"))
    expected = table(out / "joint_torques.csv")["jLeftKnee_roty"]
    assert torques.getDependentColumn("jLeftKnee_roty_moment").to_numpy() == pytest.approx(expected)
    assert opensim.Storage(str(out / "joint_angles.sto")).getSize() == 41
