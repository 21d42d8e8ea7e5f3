"""An empty plate's reading is removed, and a light load is not."""

import numpy as np
import pytest

from hpf_wearables.files.forces.baseline import baseline

RATE = 1000
UP = np.array([0, 0, 1.0])
START = slice(100)


def plate(*loads):
    """Vertical loads, half a second each, with noise."""
    wrenches = np.random.default_rng(0).normal(0, 1.5, (len(loads) * RATE // 2, 6))
    wrenches[:, 2] += np.repeat(loads, RATE // 2)
    return wrenches


@pytest.mark.parametrize("declared", [START, slice(0)])
@pytest.mark.parametrize(
    ("loads", "offset"),
    [
        ((0, 700), (11, 0, 31, 2, -3, 1)),
        ((700, 0), (11, 0, 31, 2, -3, 1)),
        ((30, 700, 0), (0, 0, -20, 0, 0, 0)),  # a box lay on it at first
        ((0, 700, 0), (0, 0, 70, 0, 0, 0)),
        ((0, 0), (0, 0, 70, 0, 0, 0)),
        ((0, 700), (60, 0, 50, 0, 0, 0)),
    ],
)
def test_the_empty_reading_is_found(loads, offset, declared):
    assert baseline(plate(*loads) + offset, UP, RATE, declared) == pytest.approx(offset, abs=0.5)


@pytest.mark.parametrize("declared", [START, slice(0)])
@pytest.mark.parametrize(
    "loads",
    [(350, 350), (350, 700, 350), (65, 65, 350), (65, 350, 70)],
    ids=["standing", "on one leg", "rising from a chair", "and sitting again"],
)
def test_a_person_is_no_baseline(loads, declared):
    assert not baseline(plate(*loads), UP, RATE, declared).any()


def test_a_slight_baseline_is_removed_only_where_the_file_asks():
    wrenches = plate(4, 700)
    assert baseline(wrenches, UP, RATE, START)[2] == pytest.approx(4, abs=0.5)
    assert not baseline(wrenches, UP, RATE).any()
