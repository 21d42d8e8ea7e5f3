"""The dynamical solver's usual steps in one kernel, for any number of samples."""

import math

from hpf_core.arrays import Array, Indices, Records
from hpf_core.kernels.algebra import put
from hpf_core.kernels.compiling import block_kernel
from hpf_kinematics.integration import apply_step
from hpf_kinematics.normal_equations import STEP, VELOCITY, build
from hpf_kinematics.sparse_solve import solve_held
from hpf_kinematics.steps import REACH, accept_sample, bound_step, ease_goals, write_state


@block_kernel
def follow(
    bodies: Records,
    targets: Records,
    columns: Records,
    hessian: Array,
    gradients: Array,
    factor: Array,
    solutions: Array,
    parents: Indices,
    configuration: Array,
    start: Array,
    settings: tuple[float, float, float],
    samples: Array,
    periods: Array,
    has_linear: bool,
    has_angular: bool,
    states: Array,
    first: int,
) -> tuple[int, bool]:
    """Fill `states` from row `first` on. `settings` are damping, feed-forward and gain.

    Returns the first sample that needs more, and whether that is the QP solver, with the step half
    done. If not, the sample is untouched: it is the first of a run, or it is faulty.
    """
    damping, feed_forward, gain = settings
    for frame in range(first, len(samples)):
        dt = periods[frame]
        if (
            math.isinf(dt)
            or accept_sample(targets, samples[frame], dt, has_linear, has_angular) >= 0
        ):
            return frame, False
        put(start, configuration)
        ease_goals(bodies, targets, feed_forward * dt, math.exp(-gain * dt))
        build(bodies, targets, columns, hessian, gradients, damping, False)
        bound_step(columns, configuration, start, dt, REACH)
        if not solve_held(columns, hessian, gradients, factor, solutions, parents, False):
            return frame, True
        apply_step(bodies, columns, solutions[STEP], configuration, False, True)
        write_state(
            bodies, targets, columns, solutions[VELOCITY], configuration, start, dt, states[frame]
        )
    return len(samples), False
