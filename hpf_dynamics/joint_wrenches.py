"""The second task: the most probable accelerations and joint wrenches, given the external ones.

What the balance lacks goes to the pelvis, between legs that are known from the ground up and a
trunk that is known from the top down. Only a small lack, with both feet measured, is also shared
with the sensors and the segments.
"""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import ZERO, norm
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_point, combine, subtract_applied
from hpf_core.kernels.spatial import accumulate, angular, linear
from hpf_dynamics.balance import balance_variances
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, PELVIS, RIGHT
from hpf_dynamics.tree_gaussian import solve, solve_with_root_held
from hpf_dynamics.workspace import Workspace
from hpf_model.anatomy import INDEX

_FIRST_LEG = INDEX["RightUpperLeg"]  # every segment from here on is of a leg
_LACK_AS_VIGOUR = 10.0  # a newton that is unexplained casts the doubt of so many inertial ones
_LACK_LEVER = 0.3  # [m], at which an unexplained moment counts as a force


@kernel
def solve_joint_wrenches(
    work: Workspace, measurements: Records, imbalance: Array, vigour: float
) -> None:
    """Leave the posterior in the nodes, and in each segment's `external`."""
    for index in range(len(work.segments)):
        node = work.nodes[index]
        combine(node.noise, node.noise, work.segments[index].external_covariance)
        accumulate(node.bias, work.segments[index].external, -1.0)
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    if free_feet[LEFT] or free_feet[RIGHT]:
        # A predicted wrench comes from the balance, so the balance has nothing more to tell.
        solve_with_root_held(work.nodes, _FIRST_LEG)
    else:
        _loosen_pelvis(work, imbalance, vigour)
        solve(work.nodes)
    for index in range(len(work.segments)):
        segment = work.segments[index]
        subtract_applied(
            segment.external, segment.external_covariance, work.nodes[index].multiplier
        )


@kernel
def _loosen_pelvis(work: Workspace, imbalance: Array, vigour: float) -> None:
    """The balance's error is heavy-tailed: the more it lacks, the less of that is shared."""
    lack = norm(linear(imbalance)) + norm(angular(imbalance)) / _LACK_LEVER
    doubt = vigour + _LACK_AS_VIGOUR * lack
    force_variance, moment_variance = balance_variances(work.settings[0], doubt)
    add_point(work.nodes[PELVIS].noise, ZERO, force_variance, moment_variance)
