"""How errors read."""

import pytest

from hpf_core.errors import InputError, require_extra, suggest


def test_an_error_gains_the_file_and_keeps_its_own_place():
    error = InputError("it is empty", place="line 2", remedy="Fill it.").within("a.csv", "line 9")
    assert str(error) == "a.csv, line 2: it is empty. Fill it."


def test_the_nearest_name_is_suggested_or_else_the_first_of_all():
    assert suggest("PELVS", ["Head", "Pelvis"]) == "Did you mean 'Pelvis'?"
    assert suggest("tail", ["Head", "Neck"]) == "Choose from Head, Neck."
    assert suggest("tail", map(str, range(100))).endswith("28, 29, ...")


def test_an_absent_module_comes_with_its_install_command():
    require_extra("numpy", "sim")
    with pytest.raises(InputError, match=r'pip install ".\[sim\]"'):
        require_extra("hpf_absent", "sim")
