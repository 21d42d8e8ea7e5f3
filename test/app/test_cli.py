"""The command itself, and its small subcommands."""

import configparser
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

import hpf
from hpf_model import load_model
from hpf_retargeting.robot_map import SHIPPED_MAPS
from hpf_sim.scenarios import SCENARIOS

ROOT = Path(__file__).parents[2]


def test_the_version_is_the_same_everywhere(run_hpf):
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    assert run_hpf("--version")[:2] == (0, f"hpf {hpf.__version__}\n")
    assert setup["metadata"]["version"] == hpf.__version__
    assert ElementTree.parse(ROOT / "package.xml").findtext("version") == hpf.__version__
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == hpf.__version__


def test_h_is_help(run_hpf):
    assert "retarget" in run_hpf("-h")[1]
    assert "--time-offset" in run_hpf("estimate", "-h")[1]


def test_hpf_model_writes_a_urdf(run_hpf, tmp_path):
    path = tmp_path / "person.urdf"
    assert run_hpf("model", "--height", 1.6, "--mass", 55, "--dof", 48, "--out", path)[0] == 0
    model = load_model(path)
    assert (len(model.dofs), model.mass) == (48, pytest.approx(55))


def test_a_bag_gives_the_model_that_its_motion_file_does(run_hpf, data, tmp_path):
    motion = data / "walk" / "motion.mvnx"
    assert run_hpf("convert", motion, "--out", tmp_path / "bag")[0] == 0
    for name, source in (("file", motion), ("bag", tmp_path / "bag")):
        run_hpf("model", "--from", source, "--mass", 70, "--out", tmp_path / f"{name}.urdf")
    of_bag, of_file = (load_model(tmp_path / f"{name}.urdf") for name in ("bag", "file"))
    for ours, theirs in zip(of_bag.joints, of_file.joints, strict=True):
        assert ours.position == pytest.approx(theirs.position, abs=1e-6)


def test_the_help_names_every_robot_and_scenario(run_hpf):
    """The help is written by hand, since importing the lists would make it slow."""
    for command, names in (("retarget", SHIPPED_MAPS), ("simulate", SCENARIOS)):
        text = re.sub(r"-\s+", "-", run_hpf(command, "-h")[1])
        assert [name for name in names if name not in text] == []
