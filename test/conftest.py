"""Settings and fixtures for every test."""

import itertools
import os
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parents[1]

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in `hpf`

settings.register_profile("hpf", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("hpf")


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if {"network", "visit"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
        if "network" in item.fixturenames:
            # Live nodes drop what is stale, so a machine that stalls can fail a sound test.
            item.add_marker(pytest.mark.flaky(reruns=2))


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which are other people's and not part of the project."""
    folder = Path(os.environ.get("HPF_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"the real recordings are not in {folder}: set HPF_DATA")
    return folder


@pytest.fixture(scope="session")
def cases(data):
    """Small inputs that hpf once got wrong."""
    return _beside(data, "cases")


@pytest.fixture(scope="session")
def released(data):
    """What each release offered and stored."""
    return _beside(data, "released")


def _beside(data, name):
    if not (data.parent / name).is_dir():
        pytest.skip(f"there is no folder {name} beside {data}")
    return data.parent / name


@pytest.fixture
def run_hpf(capsys):
    """Runs the `hpf` command in this process. Returns its status, output and error output."""
    from hpf_app.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        return ending.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def network(tmp_path):
    from ros_harness import Network

    opened = Network(tmp_path)
    yield opened
    opened.close()


@pytest.fixture
def estimated(run_hpf, tmp_path):
    """Runs `hpf estimate`, which must succeed, and returns the new folder of its result."""
    numbers = itertools.count()

    def run(*arguments):
        out = tmp_path / f"result{next(numbers)}"
        status, _, errors = run_hpf("estimate", *arguments, "--out", out)
        assert status == 0, errors
        return out

    return run


@pytest.fixture
def refused(run_hpf, tmp_path):
    """Runs `hpf estimate`, which must end with status 2 and no result, and returns its message."""

    def run(*arguments):
        status, _, errors = run_hpf("estimate", *arguments, "--out", tmp_path / "refused")
        assert (status, (tmp_path / "refused").exists()) == (2, False), errors
        return errors

    return run
