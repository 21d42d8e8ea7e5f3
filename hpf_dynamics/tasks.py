"""The stack of tasks for one instant: external wrenches first, then joint wrenches and torques."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.compiling import block_kernel, kernel
from hpf_dynamics.equations import write_equations
from hpf_dynamics.ground.contacts import detect_contacts
from hpf_dynamics.ground.insoles import complete_insole_wrenches
from hpf_dynamics.ground.supports.wrenches import bear_the_rest, find_other_support
from hpf_dynamics.ground.wrenches import predict_ground_wrenches
from hpf_dynamics.hands.known_loads import measure_known_loads
from hpf_dynamics.hands.wrenches import estimate_hand_wrenches
from hpf_dynamics.inputs import is_finite
from hpf_dynamics.joint_wrenches import solve_joint_wrenches
from hpf_dynamics.measured_wrenches import apply_measured_wrenches
from hpf_dynamics.results import write_results
from hpf_dynamics.uncertainty.deviations import write_uncertainty
from hpf_dynamics.workspace import Workspace
from hpf_model.tree import place_bodies

ALL_FINITE = -1


@kernel
def _estimate(
    work: Workspace,
    configuration: Array,
    velocity: Array,
    measurements: Records,
    hand_note: Records,
    dt: float,
    torques: Array,
    torque_stds: Array,
    result: Records,
) -> None:
    """One instant, `dt` [s] after the last. The residual shrinks as each wrench explains a part."""
    place_bodies(work.bodies, configuration)
    vigour = write_equations(work, velocity, measurements, result.residual_wrench)
    measure_known_loads(work, measurements)
    apply_measured_wrenches(work, measurements, result.residual_wrench)
    result.other_support = find_other_support(
        work, measurements, velocity, result.residual_wrench, vigour, dt
    )
    estimate_hand_wrenches(work, measurements, result.residual_wrench, vigour, dt, hand_note)
    if work.load_filter[0].scouting:
        return
    bear_the_rest(work, result.residual_wrench)
    predict_ground_wrenches(work, measurements, velocity, result.residual_wrench, dt)
    complete_insole_wrenches(work, measurements, result.residual_wrench)
    solve_joint_wrenches(work, measurements, result.residual_wrench, vigour)
    write_uncertainty(work, measurements, result.residual_wrench, vigour, dt, torque_stds)
    write_results(work, torques, result)
    detect_contacts(work, result)


@block_kernel
def estimate_frames(
    work: Workspace,
    configurations: Array,
    velocities: Array,
    measurements: Records,
    hand_notes: Records,
    periods: Array,
    torques: Array,
    torque_stds: Array,
    results: Records,
) -> int:
    """Estimate each frame whose period [s] since the last is not NaN.

    Returns the first faulty frame, or else `ALL_FINITE`.
    """
    for frame in range(len(periods)):
        if math.isnan(periods[frame]):
            continue
        if not is_finite(configurations[frame], velocities[frame], measurements[frame]):
            return frame
        _estimate(
            work,
            configurations[frame],
            velocities[frame],
            measurements[frame],
            hand_notes[frame],
            periods[frame],
            torques[frame],
            torque_stds[frame],
            results[frame],
        )
    return ALL_FINITE
