"""The two passes along the tree, against the same posterior stated plainly."""

import numpy as np
import pytest
from dynamics.plain_posterior import plain_posterior

from hpf_dynamics.tree_gaussian import NODE, solve, solve_with_root_held


def random_tree(seed):
    random = np.random.default_rng(seed)
    nodes = np.zeros(9, NODE)
    nodes["parent"] = [-1, *(random.integers(index) for index in range(1, 9))]
    for name in ("information", "joint_information", "response", "noise", "wrench_prior"):
        roots = random.normal(size=(9, 6, 8))
        nodes[name] = roots @ roots.transpose(0, 2, 1)
    for name in ("evidence", "offset", "bias"):
        nodes[name] = random.normal(size=(9, 6))
    nodes["wrench_prior"][0] = 0
    return nodes


@pytest.mark.parametrize("seed", range(5))
def test_the_passes_give_the_dense_posterior(seed):
    nodes = random_tree(seed)
    expected = plain_posterior(nodes)
    solve(nodes)
    for name, values in expected.items():
        np.testing.assert_allclose(nodes[name], values, atol=1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_a_held_root_is_one_whose_balance_says_nothing(seed):
    nodes = random_tree(seed)
    nodes["noise"][0] = 1e12 * np.eye(6)
    expected = plain_posterior(nodes)
    solve_with_root_held(nodes, len(nodes))
    for name, values in expected.items():
        np.testing.assert_allclose(nodes[name], values, atol=1e-7)


def test_an_unheard_branch_leaves_the_rest_as_if_it_were_not_there():
    nodes = random_tree(0)
    nodes["parent"][6:] = 0, 6, 7
    nodes["noise"][0] = 1e12 * np.eye(6)
    expected = plain_posterior(nodes[:6])
    solve_with_root_held(nodes, 6)
    for name, values in expected.items():
        np.testing.assert_allclose(nodes[name][:6], values, atol=1e-7)
