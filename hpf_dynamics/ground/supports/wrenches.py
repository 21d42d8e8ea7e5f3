"""Give a support other than the feet what the momentum balance lacks."""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import put
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import accumulate, linear
from hpf_dynamics.ground.soles import place_points
from hpf_dynamics.ground.supports.detection import detect, may_be_seated
from hpf_dynamics.ground.supports.kinds import FEET_ALONE, KNEES, UNWEIGHED
from hpf_dynamics.ground.supports.posture import SHANKS
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, PELVIS, RIGHT
from hpf_dynamics.workspace import Workspace


@kernel
def find_other_support(
    work: Workspace,
    measurements: Records,
    velocity: Array,
    imbalance: Array,
    vigour: float,
    dt: float,
) -> int:
    """Returns its kind. What it may bear is withheld from `imbalance`, and so from the hands."""
    state = work.support[0]
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    state.measured = not (free_feet[LEFT] or free_feet[RIGHT])
    base_velocity = linear(velocity)
    place_points(work.sole_points, work.bodies, work.segments, base_velocity)
    detect(state, work.segments, work.sole_points, imbalance, base_velocity, vigour, dt)
    state.withheld[:] = 0.0
    if state.measured and (state.kind != FEET_ALONE or may_be_seated(work.segments, imbalance)):
        put(state.withheld, imbalance)
        imbalance[:] = 0.0
    is_unweighed = state.kind != FEET_ALONE and not state.measured
    return int(state.kind) | (UNWEIGHED if is_unweighed else 0)


@kernel
def bear_the_rest(work: Workspace, imbalance: Array) -> None:
    """Restore `imbalance`. With a support, it goes to a lone knee's shank or else the pelvis."""
    state = work.support[0]
    accumulate(imbalance, state.withheld, 1.0)
    if state.kind == FEET_ALONE or not state.measured:
        return
    bearer = PELVIS
    for side in (LEFT, RIGHT):
        if state.kind == KNEES[side]:
            bearer = SHANKS[side]
    accumulate(work.segments[bearer].external, imbalance, 1.0)
    imbalance[:] = 0.0
