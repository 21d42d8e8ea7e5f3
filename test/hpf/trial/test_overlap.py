import pytest

from hpf import InputError
from hpf.trial.overlap import ahead


def test_a_stages_error_comes_in_its_turn():
    def stage():
        yield 1
        raise InputError("at two")

    items = ahead(stage())
    assert next(items) == 1
    with pytest.raises(InputError, match="at two"):
        next(items)
