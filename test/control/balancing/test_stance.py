import itertools

import numpy as np
import pytest

from hpf_control.balancing.stance import Phase, Stance, StanceParameters
from hpf_control.biped import LEFT, RIGHT

DT = 0.01


def test_from_one_foot_to_the_other_it_passes_through_both():
    stance = Stance(StanceParameters(shift_time=1.0, lift_time=0.5))
    visited = []
    for support in ["left"] * 200 + ["right"] * 400:
        stance.step(DT, support)
        visited.append((stance.phase, stance.side))
    stays = [(state, DT * len(list(run))) for state, run in itertools.groupby(visited)]
    states, durations = zip(*stays, strict=True)
    assert states == (
        (Phase.SHIFTING, LEFT),
        (Phase.ONE_FOOT, LEFT),
        (Phase.SHIFTING, LEFT),
        (Phase.BOTH_FEET, LEFT),
        (Phase.SHIFTING, RIGHT),
        (Phase.ONE_FOOT, RIGHT),
    )
    assert durations == pytest.approx([1.0, 1.5, 1.0, 0.0, 1.0, 1.5], abs=0.03)
    assert stance.loads == [0, np.inf]


def test_changes_of_mind_make_no_jump_and_lift_no_loaded_foot():
    random = np.random.default_rng(0)
    stance = Stance(StanceParameters(shift_time=0.4, lift_time=0.3))
    history = []
    for support in np.repeat(random.choice(["both", "left", "right"], 60), 45):
        stance.step(DT, support)
        history.append((stance.shifted, stance.lifted))
    shifted, lifted = np.transpose(history)
    assert lifted.max() == 1
    assert np.all(shifted[lifted > 0] == 1)
    assert np.abs(np.diff(history, axis=0)).max() < 0.07
