"""YAML in the forms that people save, and whatever else may be in it."""

import contextlib

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hpf.config import Config
from hpf_core.yaml_file import load_parameters
from hpf_model import InputError

QUICK = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_yaml_as_people_save_it(tmp_path, encoding):
    text = "# Müller\r\nFilter:\r\n\tCutoff: 7,5\r\n\tmax gap: 1e-1\r\n"
    (tmp_path / "config.yaml").write_bytes(text.encode(encoding))
    assert load_parameters(Config, tmp_path / "config.yaml").filter.cutoff == 7.5


@QUICK
@given(
    st.lists(
        st.sampled_from(
            [
                "filter",
                "cutoff",
                "dynamics",
                ": ",
                "\n",
                "  ",
                "- ",
                "[",
                "]",
                "{",
                "}",
                "1",
                ".nan",
                "&a ",
                "*a",
                "!!int ",
                "<<",
            ]
        ),
        max_size=12,
    )
)
def test_any_yaml_gives_parameters_or_an_input_error(tmp_path, words):
    (tmp_path / "config.yaml").write_text("".join(words))
    with contextlib.suppress(InputError):
        assert load_parameters(Config, tmp_path / "config.yaml").filter.cutoff >= 0.5
