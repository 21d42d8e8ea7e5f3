"""Whatever works on whole blocks gives what the plain way gives."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from hpf.results.fast_text import rows_as_text
from hpf.trial.overlap import ahead
from hpf_dynamics import DynamicsEstimator, DynamicsSample
from hpf_kinematics import DynamicalIK
from hpf_kinematics.tracker import Tracker
from hpf_model import InputError, human_model
from hpf_wearables import FilterParameters, read_motion
from hpf_wearables.files.fast_numbers import plain_table
from hpf_wearables.files.motion import mvnx_frames


class PlainIK(DynamicalIK):
    _follow = Tracker._follow


@pytest.mark.parametrize("dof", [66, 48])
def test_blocks_give_what_steps_give(data, dof):
    recording = read_motion(data / "mvnx/squat_walk_v4_30hz.mvnx")
    model, (motion,) = (
        human_model(recording.skeleton, 70, dof=dof),
        recording.blocks(FilterParameters()),
    )
    halves, fast = (motion[:700], motion[700:]), DynamicalIK(model)
    blocks, states = list(map(fast.step_block, halves)), list(map(PlainIK(model).step, motion))
    for name in vars(blocks[0]):
        found = np.concatenate([getattr(block, name) for block in blocks])
        np.testing.assert_allclose(found, [getattr(state, name) for state in states], atol=1e-6)

    random, stepping, blockwise = (
        np.random.default_rng(0),
        DynamicsEstimator(model),
        DynamicsEstimator(model),
    )
    wrenches, loads, only = (
        random.normal(100, 30, (700, 6)),
        random.integers(0, 2, (700, 2)) * 3.0,
        random.random(700) > 0.1,
    )
    wrenches[200:300] = np.nan
    block = blockwise.step_block(
        blocks[0], halves[0], {"LeftFoot": wrenches}, hand_loads=loads, only=only
    )
    assert np.isnan(block.torques[~only]).all()
    for row, sample in enumerate(halves[0]):
        if only[row]:
            measured = {} if 200 <= row < 300 else {"LeftFoot": wrenches[row]}
            result = stepping.step(DynamicsSample(states[row], sample, measured, tuple(loads[row])))
            for name, values in vars(block).items():
                np.testing.assert_allclose(values[row], getattr(result, name), atol=1e-3)
    with pytest.raises(InputError, match="time does not increase"):
        fast.step_block(halves[0])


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
    plain = read_motion(path)[:].arrays()
    monkeypatch.setattr(mvnx_frames, "_WORTH_A_KERNEL", 1)
    for name, values in read_motion(path)[:].arrays().items():
        np.testing.assert_array_equal(values, plain[name])


@given(arrays(float, (3, 4), elements=st.floats(-2e9, 2e9) | st.floats()), st.sampled_from([6, 9]))
def test_written_numbers_read_back(values, decimals):
    lines = rows_as_text(values, decimals, ",", "").decode().splitlines()
    found = [[float(cell or "nan") for cell in line.split(",")] for line in lines]
    np.testing.assert_allclose(found, values, rtol=1e-15, atol=0.6 * 10.0**-decimals)


def test_a_stages_error_comes_in_its_turn():
    def stage():
        yield 1
        raise InputError("at two")

    items = ahead(stage())
    assert next(items) == 1
    with pytest.raises(InputError, match="at two"):
        next(items)
