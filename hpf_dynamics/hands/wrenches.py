"""The first task: give each hand without a sensor the force that the momentum balance asks for."""

import math

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import quaternion, rotate, unit
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Y
from hpf_dynamics.balance import explain
from hpf_dynamics.hands.load_filter import forget, subtract_bias, update, write_hand
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, HAND_SEGMENTS, LEFT, PELVIS, RIGHT
from hpf_dynamics.workspace import Workspace


@kernel
def estimate_hand_wrenches(
    work: Workspace, measurements: Records, imbalance: Array, vigour: float, dt: float
) -> None:
    """Write the free hands' `external`, and take it out of `imbalance`."""
    settings = work.settings[0]
    loads = work.load_filter[0]
    if math.isinf(dt):
        forget(loads)
    if not settings.estimate_hand_loads:
        return
    free_hands = unmeasured(measurements, HAND_SEGMENTS)
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    # With a foot to predict, the balance has no equation to spare, and the loads are held.
    if not (free_feet[LEFT] or free_feet[RIGHT]):
        left_axis = rotate(quaternion(work.bodies[0].orientation), unit(Y))
        update(loads, work.segments, imbalance, left_axis, free_hands, vigour, dt, settings)
        subtract_bias(loads, work.nodes[PELVIS].bias)
    for side, index in enumerate(HAND_SEGMENTS):
        if free_hands[side]:
            write_hand(loads, work.segments[index], side)
            explain(imbalance, work.segments[index])
