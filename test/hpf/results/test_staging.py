"""Two runs at once, killed runs, and a full disk."""

import contextlib
import os
import resource
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

import hpf
from hpf.results.staging import staged_result, write_whole
from hpf_core.files import replace_text
from hpf_wearables.files.spool import Spool

NAMES = ("summary.json", "a.csv", "b.sto")


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


def run(out, text, names, *, replace=False, meanwhile=lambda: None):
    with staged_result(out, NAMES, replace=replace) as stage:
        for name in names:
            (stage / name).write_text(text)
        meanwhile()


@contextlib.contextmanager
def files_limited_to(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("folder", [".", "new"])
def test_the_second_run_to_finish_is_refused(tmp_path, folder):
    out = tmp_path / folder
    with pytest.raises(hpf.InputError, match="already exists"):
        run(out, "slow", NAMES[:2], meanwhile=lambda: run(out, "fast", NAMES))
    assert contents(out) == dict.fromkeys(NAMES, "fast")


def test_with_force_the_second_to_finish_wins_whole(tmp_path):
    run(tmp_path, "slow", NAMES[:2], replace=True, meanwhile=lambda: run(tmp_path, "fast", NAMES))
    assert contents(tmp_path) == dict.fromkeys(NAMES[:2], "slow")


def test_ctrl_c_waits_until_a_result_is_whole(tmp_path, monkeypatch):
    run(tmp_path, "old", NAMES)
    move = Path.replace

    def interrupted_move(file, target):
        signal.raise_signal(signal.SIGINT)
        return move(file, target)

    monkeypatch.setattr(Path, "replace", interrupted_move)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, "new", NAMES, replace=True)
    signal.signal(signal.SIGINT, before)
    assert contents(tmp_path) == dict.fromkeys(NAMES, "new")


@pytest.mark.slow
def test_a_killed_runs_stage_is_cleared_but_not_a_live_ones(tmp_path):
    program = (
        "import pathlib, sys; from hpf.results.staging import staged_result\n"
        "with staged_result(pathlib.Path(sys.argv[1]), [], replace=False): print(); input()"
    )
    command = [sys.executable, "-u", "-c", program, tmp_path / "study" / "a"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        run(tmp_path / "study" / "b", "", NAMES)
        assert len(list(tmp_path.glob(".hpf-*"))) == 1
        other.kill()
    run(tmp_path / "study" / "a", "", NAMES)
    assert not list(tmp_path.rglob(".hpf-*"))


def test_a_stage_without_a_lock_is_cleared_only_when_old(tmp_path):
    old, young, mine = (tmp_path / f".hpf-{end}" for end in ("a" * 32, "b" * 32, "notes"))
    for folder in (old, young, mine):
        folder.mkdir()
    os.utime(old, (0, 0))
    os.utime(mine, (0, 0))
    run(tmp_path, "", NAMES)
    assert set(tmp_path.glob(".hpf-*")) == {young, mine}


def test_a_full_disk_names_the_result_and_keeps_the_earlier_one(standing, tmp_path):
    hpf.estimate(*standing, out=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(hpf.InputError, match="cannot be written") as error, files_limited_to(9999):
        hpf.estimate(*standing, mass=70.5, out=tmp_path, force=True)
    assert error.value.file == tmp_path
    assert contents(tmp_path) == before


def test_a_full_disk_names_a_single_file_and_leaves_no_draft(tmp_path):
    with pytest.raises(hpf.InputError, match=r"a\.urdf: cannot"), files_limited_to(10):
        write_whole(tmp_path / "a.urdf", "x" * 99, replace=False)
    with pytest.raises(OSError, match=r"/a\.yaml"), files_limited_to(10):
        replace_text(tmp_path / "a.yaml", "x" * 99)
    assert not contents(tmp_path)


def test_a_full_temporary_folder_is_named_and_not_the_result(tmp_path):
    with pytest.raises(hpf.InputError, match="TMPDIR") as error, files_limited_to(9999):
        run(tmp_path, "", NAMES, meanwhile=lambda: Spool((1,)).append(np.zeros((2**21, 1))))
    assert error.value.file == tempfile.gettempdir()
