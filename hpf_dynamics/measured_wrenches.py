"""Turn what force sensors read into external wrenches about the pelvis, with their covariance."""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import ZERO, put, quaternion, rotate, unit, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.matrices import add_outer
from hpf_core.kernels.spatial import ANGULAR, accumulate, force_at
from hpf_dynamics.inputs import has_wrench
from hpf_dynamics.workspace import Workspace


@kernel
def apply_measured_wrenches(work: Workspace, measurements: Records, imbalance: Array) -> None:
    """Start each segment's `external` at its reading or at zero, and take it out of `imbalance`."""
    for index in range(len(work.segments)):
        segment = work.segments[index]
        put(segment.external, ZERO + ZERO)
        segment.external_covariance[:] = 0.0
        if has_wrench(measurements[index]):
            body = work.bodies[segment.body]
            _apply(body, segment, measurements[index].wrench, work.settings[0], imbalance)


@kernel
def _apply(
    body: Records, segment: Records, reading: Array, settings: Records, imbalance: Array
) -> None:
    """Each of the sensor's six channels has its own variance, and a prior about zero."""
    for channel in range(6):
        axis = rotate(quaternion(body.orientation), unit(channel % 3))
        direction = force_at(vector(segment.origin), axis) if channel < ANGULAR else ZERO + axis
        variance = settings.wrench_variances[channel]
        kept = settings.prior_variance / (settings.prior_variance + variance)
        add_outer(segment.external_covariance, direction, direction, kept * variance)
        accumulate(segment.external, direction, kept * reading[channel])
        accumulate(imbalance, direction, -reading[channel])
