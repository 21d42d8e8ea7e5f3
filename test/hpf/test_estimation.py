"""`hpf.estimate`, as a notebook calls it."""

import inspect
import subprocess
import sys

import numpy as np
import pytest
import typer

import hpf
from hpf_app.cli import app


def test_python_and_the_command_write_the_same_files(estimated, data, tmp_path):
    motion, plates = data / "walk" / "motion.mvnx", data / "walk" / "plates_original.mot"
    options = "--mass", 72.6, "--time-offset", 0.4, "--lab-transform", "0,0,0,0", "--load", 2
    by_command = estimated(motion, "--forces", plates, *options, "--sto")
    result = hpf.estimate(
        str(motion),
        forces=str(plates),
        mass=72.6,
        time_offset=0.4,
        lab_transform=(0, 0, 0, 0),
        load=2,
        sto=True,
    )
    result.save(tmp_path / "saved")
    files = {path.name: path.read_bytes() for path in (tmp_path / "saved").iterdir()}
    assert files == {path.name: path.read_bytes() for path in by_command.iterdir()}


@pytest.mark.parametrize("name", ["estimate", "retarget", "batch"])
def test_every_option_of_a_command_is_a_keyword(name):
    options = {option.name for option in typer.main.get_command(app).commands[name].params}
    assert options - {"suggest_map"} == set(inspect.signature(getattr(hpf, name)).parameters)


def test_a_configuration_is_a_file_or_a_mapping(standing, tmp_path):
    (tmp_path / "config.yaml").write_text("filter: {cutoff: 3}")
    for config in (tmp_path / "config.yaml", {"filter": {"cutoff": 3}}):
        assert hpf.estimate(*standing, config=config).summary["parameters"]["filter"]["cutoff"] == 3


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"ik": "dynamic"}, "ik: .*Did you mean 'dynamical'"),
        ({"tare": "always"}, "tare: 'always' is not a choice"),
        ({"mass": "heavy"}, "mass: 'heavy' is not a finite number"),
        ({"dof": 50}, "50"),
        ({"load": -5}, "is not a load"),
        ({"forces": np.zeros((3, 13))}, "where the path of a file was expected"),
        ({"config": {"filter": {"cutof": 3}}}, "Did you mean 'cutoff'"),
        ({"config": 3}, "where the path of a file was expected"),
    ],
)
def test_a_wrong_keyword_is_named(standing, keywords, message):
    with pytest.raises(hpf.InputError, match=message):
        hpf.estimate(standing[0], **keywords)


def test_warnings_are_logged_and_say_why_a_table_is_absent(standing, caplog):
    result = hpf.estimate(standing[0])
    assert "There are no torques" in caplog.text
    assert len(result.angles) == 41
    with pytest.raises(hpf.InputError, match=r"no joint_torques\.csv.*neither ground forces nor"):
        _ = result.torques


def test_importing_hpf_loads_nothing_heavy():
    code = "import sys, hpf_app.cli; print({'numpy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
