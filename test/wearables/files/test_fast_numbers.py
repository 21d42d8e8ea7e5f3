"""The kernel that reads numbers gives what NumPy gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hpf_wearables import read_motion
from hpf_wearables.files import fast_numbers
from hpf_wearables.files.fast_numbers import plain_table
from hpf_wearables.files.motion import mvnx_frames


@given(arrays(float, (3, 4), elements=st.floats(-1e7, 1e7)), st.integers(0, 7))
def test_plain_numbers_are_read_to_the_bit(values, decimals):
    lines = [" ".join(f"{value:.{decimals}f}" for value in row) for row in values]
    assert plain_table(lines, 4).tobytes() == np.loadtxt(lines).tobytes()


@pytest.mark.parametrize(
    "line",
    [
        "1 2e3",
        "1",
        "1 2 3",
        "1 nan",
        "1 2,5",
        "1 -",
        "1 .",
        "1 2.3.4",
        "1-2",
        "1 2\n3 4",
        "",
        "1 é",
        "1 0.1234567890123456",
    ],
)
def test_anything_else_is_left_to_numpy(line):
    assert plain_table(["1 2", line], 2) is None and plain_table([line, "1 2"], 2) is None


def test_a_real_file_reads_alike_both_ways(data, monkeypatch):
    path = data / "mvnx/kick_v3_240hz.mvnx"
    monkeypatch.setattr(mvnx_frames, "_WORTH_A_KERNEL", np.inf)
    plain = read_motion(path)[:].arrays()
    tables = []

    def watched(lines, count):
        tables.append(plain_table(lines, count))
        return tables[-1]

    monkeypatch.setattr(fast_numbers, "plain_table", watched)
    monkeypatch.setattr(mvnx_frames, "_WORTH_A_KERNEL", 1)
    for name, values in read_motion(path)[:].arrays().items():
        np.testing.assert_array_equal(values, plain[name])
    assert tables and all(table is not None for table in tables)  # none was left to NumPy
