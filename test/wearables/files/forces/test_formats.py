"""Force files of every kind, with whatever else may be in one."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from wearables.force_files import QUICK, mot_text, shoe_text

from hpf_model import InputError
from hpf_wearables.files.forces import read_force_file

NUMBERS = st.sampled_from(
    ["", "nan", "1e999", "-", "1,5", "1.234,5", '"', "0", "x", ";", "\t", "\n"]
)


@pytest.mark.slow
@QUICK
@given(
    st.sampled_from([0, 1, 2]), st.floats(0, 1), st.integers(0, 9), NUMBERS | st.text(max_size=4)
)
def test_any_damage_gives_sound_channels_or_an_input_error(tmp_path, kind, where, cut, patch):
    dump = "\n".join(f"{n} 150732225{n}.05 1 2 -300 4 5 6" for n in range(5))
    text = (shoe_text(), mot_text("gait"), dump)[kind]
    start, path = int(where * len(text)), tmp_path / "left_total.log"
    path.write_text(text)
    assert read_force_file(path)  # or damage would prove nothing
    path.write_text(text[:start] + patch + text[start + cut :])
    with contextlib.suppress(InputError):
        for channel in read_force_file(path):
            assert np.isfinite(channel.values[:]).all()
            assert np.all(np.diff(channel.time) > 0)
