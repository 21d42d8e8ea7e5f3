"""Parameters to and from YAML."""

from dataclasses import dataclass

import pytest

from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import dump_parameters, load_parameters, parse_parameters


@dataclass(frozen=True, kw_only=True)
class Settings(Parameters):
    name: str = parameter("")
    gains: dict[str, float] = parameter({})


def test_what_is_dumped_is_read_back():
    settings = Settings(name="no: #1", gains={"knee": 1e-7})
    assert parse_parameters(Settings, dump_parameters(settings)) == settings


def test_tabs_indent_and_an_empty_file_keeps_the_defaults():
    assert parse_parameters(Settings, "gains:\n\tknee: 2").gains == {"knee": 2}
    assert parse_parameters(Settings, "") == Settings()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name: a\nname: b", "line 2: the key 'name' is given twice"),
        ("name: a\ngains: ]", "line 2: not valid YAML"),
        ("name: !!int x", "not valid YAML"),
        ("- name", "expected lines of `key: value`"),
    ],
)
def test_a_fault_is_named_with_its_file(tmp_path, text, message):
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=f"a.yaml.*{message}"):
        load_parameters(Settings, tmp_path / "a.yaml")
