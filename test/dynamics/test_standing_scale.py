"""Weighing a person live."""

import numpy as np
import pytest

from hpf_core.arrays import GRAVITY
from hpf_dynamics.standing_scale import StandingScale
from hpf_model.anatomy import SEGMENTS


@pytest.mark.parametrize("carried", [0, 10])
def test_a_declared_load_is_not_weighed_as_body(carried):
    scale = StandingScale(carried)
    still = np.zeros((len(SEGMENTS), 3))
    masses = [scale.step(time, 80 * GRAVITY, still) for time in np.arange(70) / 60]
    assert masses[0] is None
    assert masses[-1] == pytest.approx(80 - carried)
