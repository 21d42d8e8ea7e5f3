"""The two passes along the tree, against the same posterior stated plainly."""

import numpy as np
import pytest

from hpf_dynamics.tree_gaussian import NODE, solve


def plain_posterior(nodes):
    """Sum each equation A x = b of information W over x = (a, f) of every body, and invert."""
    count = len(nodes)
    a, f = np.eye(12 * count).reshape(2, count, 6, -1)
    information, evidence = np.zeros((12 * count, 12 * count)), np.zeros(12 * count)

    def observe(A, b, W):
        information[:] += A.T @ W @ A
        evidence[:] += A.T @ W @ b

    for i, node in enumerate(nodes):
        children = f[nodes["parent"] == i].sum(axis=0)
        observe(a[i], np.linalg.solve(node["information"], node["evidence"]), node["information"])
        observe(
            f[i] - node["response"] @ a[i] - children, node["bias"], np.linalg.inv(node["noise"])
        )
        if i:
            observe(a[i] - a[node["parent"]], node["offset"], node["joint_information"])
            observe(f[i], np.zeros(6), np.linalg.inv(node["wrench_prior"]))
    unknown = ~f[0].any(axis=0)  # nothing holds the root
    covariance = np.zeros_like(information)
    covariance[np.ix_(unknown, unknown)] = np.linalg.inv(information[np.ix_(unknown, unknown)])
    mean = covariance @ evidence
    return a @ mean, f @ mean, f @ covariance @ f.transpose(0, 2, 1)


@pytest.mark.parametrize("seed", range(5))
def test_the_passes_give_the_dense_posterior(seed):
    random, nodes = np.random.default_rng(seed), np.zeros(9, NODE)
    nodes["parent"] = [-1, *(random.integers(index) for index in range(1, 9))]
    for name in ("information", "joint_information", "response", "noise", "wrench_prior"):
        roots = random.normal(size=(9, 6, 8))
        nodes[name] = roots @ roots.transpose(0, 2, 1)
    for name in ("evidence", "offset", "bias"):
        nodes[name] = random.normal(size=(9, 6))
    nodes["wrench_prior"][0] = 0
    expected = plain_posterior(nodes)
    solve(nodes)
    for name, values in zip(("acceleration", "wrench", "wrench_covariance"), expected, strict=True):
        np.testing.assert_allclose(nodes[name], values, atol=1e-8)
