"""One Gauss-Newton step towards the targets' goals, within the joints' own limits."""

from hpf_core.kernels.compiling import kernel
from hpf_kinematics.normal_equations import build
from hpf_kinematics.sparse_solve import solve_held
from hpf_kinematics.step_bounds import bound_step
from hpf_kinematics.workspace import Workspace


@kernel
def propose_step(work: Workspace, damping: float, dt: float, pairwise: bool) -> bool:
    """Solve with the limits that held the last step. Returns whether they are still right."""
    build(work, damping, pairwise)
    bound_step(work, dt)
    return solve_held(work, pairwise)
