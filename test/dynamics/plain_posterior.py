"""The maximum-a-posteriori dynamics, stated plainly.

The unknowns x are each body's acceleration a, and the wrench f that its parent exerts on it. Every
measurement, law of motion and prior is an equation A x = b, whose error has the information W. Then

    covariance = (sum of A^T W A)^-1,    mean = covariance (sum of A^T W b).

hpf_dynamics/tree_gaussian.py finds the same in two passes along the tree.
"""

from typing import NamedTuple

import numpy as np
from numpy.linalg import inv


class Equation(NamedTuple):
    A: np.ndarray
    b: np.ndarray
    W: np.ndarray


def plain_posterior(nodes):
    """Each body's `acceleration`, `wrench` and `wrench_covariance`."""
    a, f = _selectors(len(nodes))
    equations = list(_equations(nodes, a, f))
    information = sum(A.T @ W @ A for A, _, W in equations)
    evidence = sum(A.T @ W @ b for A, b, W in equations)
    covariance = inv(information)
    mean = covariance @ evidence
    return {
        "acceleration": a @ mean,
        "wrench": f @ mean,
        "wrench_covariance": np.array([rows @ covariance @ rows.T for rows in f]),
    }


def _selectors(bodies):
    """a[i] x is body i's acceleration, and f[i] x its wrench. Nothing holds the root: f[0] = 0."""
    joints = bodies - 1
    blocks = np.split(np.eye(6 * (bodies + joints)), bodies + joints)
    return np.array(blocks[:bodies]), np.array([0 * blocks[0], *blocks[bodies:]])


def _equations(nodes, a, f):
    for i, node in enumerate(nodes):
        # The sensors give the acceleration.
        measured = inv(node["information"]) @ node["evidence"]
        yield Equation(a[i], measured, node["information"])

        # Newton and Euler: the parent's wrench accelerates the body, and holds its children.
        children = f[nodes["parent"] == i].sum(axis=0)
        yield Equation(f[i] - node["response"] @ a[i] - children, node["bias"], inv(node["noise"]))

        if i > 0:
            # The joint ties the acceleration to the parent's, and its wrench has a prior of zero.
            yield Equation(a[i] - a[node["parent"]], node["offset"], node["joint_information"])
            yield Equation(f[i], np.zeros(6), inv(node["wrench_prior"]))
