"""The two passes along the tree, against the same posterior stated plainly."""

import numpy as np
import pytest
from dynamics.plain_posterior import plain_posterior

from hpf_dynamics.tree_gaussian import NODE, solve


@pytest.mark.parametrize("seed", range(5))
def test_the_passes_give_the_dense_posterior(seed):
    random = np.random.default_rng(seed)
    nodes = np.zeros(9, NODE)
    nodes["parent"] = [-1, *(random.integers(index) for index in range(1, 9))]
    for name in ("information", "joint_information", "response", "noise", "wrench_prior"):
        roots = random.normal(size=(9, 6, 8))
        nodes[name] = roots @ roots.transpose(0, 2, 1)
    for name in ("evidence", "offset", "bias"):
        nodes[name] = random.normal(size=(9, 6))
    nodes["wrench_prior"][0] = 0
    expected = plain_posterior(nodes)
    solve(nodes)
    for name, values in expected.items():
        np.testing.assert_allclose(nodes[name], values, atol=1e-8)
