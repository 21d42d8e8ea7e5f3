"""The dynamical solver's usual steps in one kernel, for any number of samples.

One step as a dense QP: test/kinematics/plain_step.py.
"""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import put
from hpf_core.kernels.compiling import block_kernel
from hpf_kinematics.gauss_newton import propose_step
from hpf_kinematics.goals import accept_sample, ease_goals
from hpf_kinematics.integration import apply_step
from hpf_kinematics.packed_state import write_state
from hpf_kinematics.workspace import NONE, Workspace


@block_kernel
def follow(
    work: Workspace,
    damping: float,
    feed_forward: float,
    gain: float,
    samples: Records,
    periods: Array,
    has_linear: bool,
    has_angular: bool,
    states: Array,
    first: int,
) -> tuple[int, bool]:
    """Fill `states` from row `first` on.

    Returns the first sample that needs more, and whether that is the QP solver, with the step half
    done. If not, the sample is untouched: it is the first of a run, or it is faulty.
    """
    pairwise = False
    tracking = True
    for frame in range(first, len(samples)):
        dt = periods[frame]
        if math.isinf(dt):
            return frame, False
        if accept_sample(work.targets, samples[frame], dt, has_linear, has_angular) != NONE:
            return frame, False
        put(work.start, work.configuration)
        ease_goals(work.bodies, work.targets, feed_forward * dt, math.exp(-gain * dt))
        if not propose_step(work, damping, dt, pairwise):
            return frame, True
        apply_step(work, pairwise, tracking)
        write_state(work, dt, states[frame])
    return len(samples), False
