"""The exact posterior of a Gaussian on a tree of rigid bodies, in two passes.

Each body has an acceleration a and receives a wrench f from its parent, and these hold:

    a           has information matrix `information` and vector `evidence`
    a         = a_parent + `offset` + noise of information `joint_information`
    f         = `response` a + `bias` + the children's f + noise of covariance `noise`
    f         = 0 + noise of covariance `wrench_prior`, which is zero at the root

Going up, each subtree is summed up in that same form, as the articulated-body algorithm does.
Going down, the wrench is f = response a + bias + noise m, and the multiplier m is what all the
bodies of a subtree share: it hands each its part of the imbalance, in proportion to its noise.
"""

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import apply, combine, invert, multiply

_MATRICES = (
    # The problem.
    "information", "joint_information", "response", "noise", "wrench_prior",
    # From the upward pass: W = (noise + wrench_prior)^-1, and a given the parent's a and m.
    "weight", "from_parent", "from_multiplier",
    # The posterior covariances of a with a, a with m, m with m, and of f.
    "covariance", "cross_covariance", "multiplier_covariance", "wrench_covariance",
    "kept", "scratch", "other_scratch", "third_scratch",
)  # fmt: skip
_VECTORS = ("evidence", "offset", "bias", "acceleration", "multiplier", "wrench", "spare")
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
    for index in range(len(nodes) - 1, 0, -1):
        _condition_on_prior(nodes[index])
        _pass_up(nodes[index], nodes[nodes[index].parent])
    root = nodes[0]
    _condition_on_prior(root)
    _copy(root.covariance, root.information)
    invert(root.covariance)
    apply(root.acceleration, root.covariance, root.evidence)
    root.multiplier[:] = 0.0
    root.cross_covariance[:] = 0.0
    root.multiplier_covariance[:] = 0.0
    _release_prior(root)
    for index in range(1, len(nodes)):
        _pass_down(nodes[nodes[index].parent], nodes[index])
        _release_prior(nodes[index])


@kernel
def _copy(out: Array, matrix: Array) -> None:
    combine(out, matrix, matrix, 0.0)


@kernel
def _condition_on_prior(node: Records) -> None:
    """Observe f = 0. It tells about a, and shrinks f by the factor `kept` = wrench_prior W."""
    combine(node.weight, node.noise, node.wrench_prior)
    invert(node.weight)
    multiply(node.scratch, node.weight, node.response)
    multiply(node.information, node.response.T, node.scratch, 1.0, 1.0)
    apply(node.evidence, node.scratch.T, node.bias, -1.0, 1.0)
    multiply(node.kept, node.wrench_prior, node.weight)


@kernel
def _pass_up(node: Records, parent: Records) -> None:
    """Integrate a out, leaving a = from_parent a_parent + acceleration + from_multiplier m."""
    combine(node.covariance, node.information, node.joint_information)
    invert(node.covariance)
    multiply(node.from_parent, node.covariance, node.joint_information)
    apply(node.acceleration, node.from_parent, node.offset)
    apply(node.acceleration, node.covariance, node.evidence, 1.0, 1.0)

    multiply(parent.information, node.information, node.from_parent, 1.0, 1.0)
    apply(node.evidence, node.information, node.offset, -1.0, 1.0)
    apply(parent.evidence, node.from_parent.T, node.evidence, 1.0, 1.0)

    response = node.scratch
    multiply(response, node.kept, node.response)
    multiply(node.from_multiplier, node.covariance, response.T)
    multiply(parent.response, response, node.from_parent, 1.0, 1.0)
    multiply(parent.noise, node.kept, node.noise, 1.0, 1.0)
    multiply(parent.noise, response, node.from_multiplier, 1.0, 1.0)
    apply(parent.bias, node.kept, node.bias, 1.0, 1.0)
    apply(parent.bias, response, node.acceleration, 1.0, 1.0)


@kernel
def _pass_down(parent: Records, node: Records) -> None:
    """Carry the mean and covariance of (a, m) across the joint. m is unchanged."""
    apply(node.acceleration, node.from_parent, parent.acceleration, 1.0, 1.0)
    apply(node.acceleration, node.from_multiplier, parent.multiplier, 1.0, 1.0)
    for row in range(6):
        node.multiplier[row] = parent.multiplier[row]
    _copy(node.multiplier_covariance, parent.multiplier_covariance)
    multiply(node.cross_covariance, node.from_parent, parent.cross_covariance)
    multiply(node.cross_covariance, node.from_multiplier, parent.multiplier_covariance, 1.0, 1.0)
    with_parent = node.scratch
    multiply(with_parent, node.from_parent, parent.covariance)
    multiply(with_parent, node.from_multiplier, parent.cross_covariance.T, 1.0, 1.0)
    multiply(node.covariance, with_parent, node.from_parent.T, 1.0, 1.0)
    multiply(node.covariance, node.cross_covariance, node.from_multiplier.T, 1.0, 1.0)


@kernel
def _release_prior(node: Records) -> None:
    """With u = response a + bias + noise m: f = kept u, and the children's m is m - W u."""
    unshrunk = node.spare
    for row in range(6):
        unshrunk[row] = node.bias[row]
    apply(unshrunk, node.response, node.acceleration, 1.0, 1.0)
    apply(unshrunk, node.noise, node.multiplier, 1.0, 1.0)
    apply(node.wrench, node.kept, unshrunk)
    apply(node.multiplier, node.weight, unshrunk, -1.0, 1.0)

    with_a, with_m, with_itself = node.scratch, node.other_scratch, node.third_scratch
    multiply(with_a, node.response, node.covariance)
    multiply(with_a, node.noise, node.cross_covariance.T, 1.0, 1.0)
    multiply(with_m, node.response, node.cross_covariance)
    multiply(with_m, node.noise, node.multiplier_covariance, 1.0, 1.0)
    multiply(with_itself, with_a, node.response.T)
    multiply(with_itself, with_m, node.noise, 1.0, 1.0)

    multiply(node.cross_covariance, with_a.T, node.weight, -1.0, 1.0)
    multiply(node.multiplier_covariance, with_m.T, node.weight, -1.0, 1.0)
    multiply(with_m, with_itself, node.weight, -1.0, 1.0)
    multiply(node.multiplier_covariance, node.weight, with_m, -1.0, 1.0)
    combine(node.multiplier_covariance, node.multiplier_covariance, node.weight, -1.0)

    _copy(with_a, node.noise)
    multiply(with_a, with_itself, node.kept.T, 1.0, 1.0)
    multiply(node.wrench_covariance, node.kept, with_a)
