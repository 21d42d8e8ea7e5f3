"""Newton's method on the dual, against SciPy's least squares."""

import numpy as np
from dynamics.ground.plain_share import plain_share
from hypothesis import given
from hypothesis import strategies as st

from hpf_dynamics.ground.prediction import PREDICTOR
from hpf_dynamics.ground.sharing import share


@given(st.integers(0, 10**6))
def test_the_share_is_the_plain_one(seed):
    random = np.random.default_rng(seed)
    problem = np.zeros(1, PREDICTOR)[0]
    count = len(problem["rays"])
    rays = random.normal([0, 0, 1, 0, 0, 0], [0.5, 0.5, 0, 0.2, 0.2, 0.1], (count, 6))
    given = {
        "rays": rays,
        "weights": 10 ** random.uniform(-4, 0, count),
        "total": random.normal([0, 0, 500, 0, 0, 0], 300),
        "slack": np.repeat([2e-4, 4e-3], 3),
    }
    for name, values in given.items():
        problem[name] = values
    share(problem)
    np.testing.assert_allclose(problem["pushes"], plain_share(**given), atol=1e-3)
