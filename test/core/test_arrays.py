"""The helpers for arrays."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hpf_core.arrays import frozen, true_runs


@given(st.lists(st.booleans(), min_size=1))
def test_true_runs_are_the_groups_of_true(mask):
    indices = range(len(mask))
    groups = [list(group) for true, group in itertools.groupby(indices, mask.__getitem__) if true]
    assert [list(indices[run]) for run in true_runs(mask)] == groups


def test_a_frozen_array_is_a_copy_that_cannot_change():
    source = np.zeros(2)
    array = frozen(source)
    source[0] = 1
    assert not array.any()
    with pytest.raises(ValueError, match="read-only"):
        array[0] = 1
