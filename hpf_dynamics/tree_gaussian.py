"""The exact posterior of a Gaussian on a tree of rigid bodies, in two passes.

Each body has an acceleration a and receives a wrench f from its parent, and these hold:

    a           has information matrix `information` and vector `evidence`
    a         = a_parent + `offset` + noise of information `joint_information`
    f         = `response` a + `bias` + the children's f + noise of covariance `noise`
    f         = 0 + noise of covariance `wrench_prior`, which is zero at the root

Going up, each subtree is summed up in that same form, as the articulated-body algorithm does.
Going down, the wrench is f = response a + bias + noise m, and the multiplier m is what all the
bodies of a subtree share: it hands each its part of the imbalance, in proportion to its noise.

The same posterior, with one dense matrix: test/dynamics/plain_posterior.py.
"""

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import put
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import (
    add_applied,
    add_product,
    apply,
    combine,
    copy,
    invert,
    multiply,
    subtract_applied,
    subtract_product,
)

_MATRICES = (
    # The problem.
    "information", "joint_information", "response", "noise", "wrench_prior",
    # From the upward pass: W = (noise + wrench_prior)^-1, and a given the parent's a and m.
    "weight", "from_parent", "from_multiplier",
    # The posterior covariances of a with a, a with m, m with m, and of f.
    "covariance", "cross_covariance", "multiplier_covariance", "wrench_covariance",
    # Steps on the way: kept = wrench_prior W, and its product with the response.
    "kept", "kept_response", "scratch",
    # The covariances of u (see `_release_prior`) with a, m and itself.
    "with_a", "with_m", "with_itself",
)  # fmt: skip
_VECTORS = ("evidence", "offset", "bias", "acceleration", "multiplier", "wrench", "unshrunk")
NODE = np.dtype(
    [
        ("parent", np.int64),
        *((name, float, (6, 6)) for name in _MATRICES),
        *((name, float, 6) for name in _VECTORS),
    ],
    align=True,
)


@kernel
def solve(nodes: Records) -> None:
    """Find each node's `acceleration`, `wrench`, `wrench_covariance` and `multiplier`."""
    _go_up(nodes, len(nodes))
    _condition_on_prior(nodes[0])
    _go_down(nodes)


@kernel
def solve_with_root_held(nodes: Records, first_unheard: int) -> None:
    """The same, where an unknown wrench holds the root, so that no imbalance is handed out.

    The root's branches from `first_unheard` on follow its acceleration, and have no say in it.
    """
    _go_up(nodes, first_unheard)
    nodes[0].weight[:] = 0.0
    nodes[0].kept[:] = 0.0
    _go_down(nodes)


@kernel
def _go_up(nodes: Records, first_unheard: int) -> None:
    for index in range(len(nodes) - 1, 0, -1):
        node = nodes[index]
        _condition_on_prior(node)
        _integrate_out(node)
        if node.parent > 0 or index < first_unheard:
            _pass_up(node, nodes[node.parent])


@kernel
def _go_down(nodes: Records) -> None:
    _solve_root(nodes[0])
    for index in range(1, len(nodes)):
        _pass_down(nodes[nodes[index].parent], nodes[index])
        _release_prior(nodes[index])


@kernel
def _solve_root(root: Records) -> None:
    """The root has heard from its branches, and has no parent to share a multiplier with."""
    copy(root.covariance, root.information)
    invert(root.covariance)
    apply(root.acceleration, root.covariance, root.evidence)
    root.multiplier[:] = 0.0
    root.cross_covariance[:] = 0.0
    root.multiplier_covariance[:] = 0.0
    _release_prior(root)


@kernel
def _condition_on_prior(node: Records) -> None:
    """Observe f = 0. It tells about a, and shrinks f by the factor `kept` = wrench_prior W."""
    combine(node.weight, node.noise, node.wrench_prior)
    invert(node.weight)
    multiply(node.scratch, node.weight, node.response)
    add_product(node.information, node.response.T, node.scratch)
    subtract_applied(node.evidence, node.scratch.T, node.bias)
    multiply(node.kept, node.wrench_prior, node.weight)


@kernel
def _integrate_out(node: Records) -> None:
    """Integrate a out, leaving a = from_parent a_parent + acceleration + from_multiplier m."""
    combine(node.covariance, node.information, node.joint_information)
    invert(node.covariance)
    multiply(node.from_parent, node.covariance, node.joint_information)
    apply(node.acceleration, node.from_parent, node.offset)
    add_applied(node.acceleration, node.covariance, node.evidence)
    multiply(node.kept_response, node.kept, node.response)
    multiply(node.from_multiplier, node.covariance, node.kept_response.T)


@kernel
def _pass_up(node: Records, parent: Records) -> None:
    """Tell the parent what the subtree knows of its acceleration, and asks of its wrench."""
    add_product(parent.information, node.information, node.from_parent)
    subtract_applied(node.evidence, node.information, node.offset)
    add_applied(parent.evidence, node.from_parent.T, node.evidence)

    add_product(parent.response, node.kept_response, node.from_parent)
    add_product(parent.noise, node.kept, node.noise)
    add_product(parent.noise, node.kept_response, node.from_multiplier)
    add_applied(parent.bias, node.kept, node.bias)
    add_applied(parent.bias, node.kept_response, node.acceleration)


@kernel
def _pass_down(parent: Records, node: Records) -> None:
    """Carry the mean and covariance of (a, m) across the joint. m is unchanged."""
    add_applied(node.acceleration, node.from_parent, parent.acceleration)
    add_applied(node.acceleration, node.from_multiplier, parent.multiplier)
    put(node.multiplier, parent.multiplier)
    copy(node.multiplier_covariance, parent.multiplier_covariance)
    multiply(node.cross_covariance, node.from_parent, parent.cross_covariance)
    add_product(node.cross_covariance, node.from_multiplier, parent.multiplier_covariance)

    with_parent = node.scratch  # the covariance of a with the parent's a
    multiply(with_parent, node.from_parent, parent.covariance)
    add_product(with_parent, node.from_multiplier, parent.cross_covariance.T)
    add_product(node.covariance, with_parent, node.from_parent.T)
    add_product(node.covariance, node.cross_covariance, node.from_multiplier.T)


@kernel
def _release_prior(node: Records) -> None:
    """With u = response a + bias + noise m: f = kept u, and the children's m is m - W u."""
    put(node.unshrunk, node.bias)
    add_applied(node.unshrunk, node.response, node.acceleration)
    add_applied(node.unshrunk, node.noise, node.multiplier)
    apply(node.wrench, node.kept, node.unshrunk)
    subtract_applied(node.multiplier, node.weight, node.unshrunk)
    _release_covariances(node)


@kernel
def _release_covariances(node: Records) -> None:
    """The covariances of u, then of the children's m, then of f."""
    multiply(node.with_a, node.response, node.covariance)
    add_product(node.with_a, node.noise, node.cross_covariance.T)
    multiply(node.with_m, node.response, node.cross_covariance)
    add_product(node.with_m, node.noise, node.multiplier_covariance)
    multiply(node.with_itself, node.with_a, node.response.T)
    add_product(node.with_itself, node.with_m, node.noise)

    subtract_product(node.cross_covariance, node.with_a.T, node.weight)
    subtract_product(node.multiplier_covariance, node.with_m.T, node.weight)
    subtract_product(node.with_m, node.with_itself, node.weight)  # with the children's m
    subtract_product(node.multiplier_covariance, node.weight, node.with_m)
    combine(node.multiplier_covariance, node.multiplier_covariance, node.weight, -1.0)

    copy(node.scratch, node.noise)
    add_product(node.scratch, node.with_itself, node.kept.T)
    multiply(node.wrench_covariance, node.kept, node.scratch)
