"""Give each foot that has no sensor its share of what the momentum balance still lacks."""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import put
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import linear
from hpf_dynamics.balance import explain
from hpf_dynamics.ground.prediction import predict
from hpf_dynamics.ground.soles import place_points
from hpf_dynamics.inputs import unmeasured
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, RIGHT
from hpf_dynamics.workspace import Workspace


@kernel
def predict_ground_wrenches(
    work: Workspace, measurements: Records, velocity: Array, imbalance: Array, dt: float
) -> None:
    """Write the free feet's `external`, and take it out of `imbalance`."""
    predictor = work.predictor[0]
    free_feet = unmeasured(measurements, FOOT_SEGMENTS)
    if not (free_feet[LEFT] or free_feet[RIGHT]):
        predictor.fresh = True
        return
    friction = work.settings[0].friction
    place_points(work.sole_points, work.bodies, work.segments, linear(velocity))
    predict(predictor, work.sole_points, work.segments, imbalance, free_feet, friction, dt)
    for side, index in enumerate(FOOT_SEGMENTS):
        if free_feet[side]:
            put(work.segments[index].external, predictor.wrenches[side])
            explain(imbalance, work.segments[index])
