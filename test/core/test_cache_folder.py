"""Kernels compile where numba finds no folder that it can write."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

PROGRAM = """
from hpf_core.kernels.compiling import kernel

@kernel
def double(x):
    return 2 * x

print(double(21), double.stats.cache_path)
"""


@pytest.mark.parametrize("is_taken", [False, True])
def test_a_private_temporary_folder_stands_in(tmp_path, is_taken):
    usual = tmp_path / f"hpf-kernels-{os.geteuid()}"
    if is_taken:
        usual.mkdir()
        usual.chmod(0o777)
    (tmp_path / "program.py").write_text(PROGRAM)
    environment = os.environ | {
        "TMPDIR": str(tmp_path),
        "NUMBA_CACHE_DIR": "/dev/null/cache",
        "NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator",  # since root can write anywhere
    }
    command = [sys.executable, tmp_path / "program.py"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    answer, cache = done.stdout.split()
    assert (answer, done.stderr.count("NUMBA_CACHE_DIR")) == ("42", 1)
    assert Path(cache).is_relative_to(tmp_path)
    assert any(usual.rglob("*.nbc")) != is_taken
