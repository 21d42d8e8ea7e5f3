"""The second task: the most probable accelerations and joint wrenches, given the external ones."""

from hpf_core.kernels.algebra import ZERO
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_point, combine, subtract_applied
from hpf_core.kernels.spatial import accumulate
from hpf_dynamics.balance import balance_variances
from hpf_dynamics.segments import PELVIS
from hpf_dynamics.tree_gaussian import solve
from hpf_dynamics.workspace import Workspace


@kernel
def solve_joint_wrenches(work: Workspace, vigour: float) -> None:
    """Leave the posterior in the nodes, and in each segment's `external`."""
    # What the balance lacks goes to the pelvis, between legs that are known from the ground up and
    # a trunk that is known from the top down.
    force_variance, moment_variance = balance_variances(work.settings[0], vigour)
    add_point(work.nodes[PELVIS].noise, ZERO, force_variance, moment_variance)
    for index in range(len(work.segments)):
        node = work.nodes[index]
        combine(node.noise, node.noise, work.segments[index].external_covariance)
        accumulate(node.bias, work.segments[index].external, -1.0)
    solve(work.nodes)
    for index in range(len(work.segments)):
        segment = work.segments[index]
        subtract_applied(
            segment.external, segment.external_covariance, work.nodes[index].multiplier
        )
