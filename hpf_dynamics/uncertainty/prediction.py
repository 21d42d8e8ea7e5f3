"""The error of a foot's wrench, as far as it is predicted."""

import math

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import Vector, add, cross, norm, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import ANGULAR, Spatial, Y, Z, angular, inner, linear
from hpf_dynamics.inputs import has_part

_LOAD_ERROR = 0.08  # share of the foot's wrench
_PRESSURE_CENTRE_ERROR = 0.018  # [m]
_DIRECTION_ERROR = 0.01  # [rad]
_SQUEEZE_ERROR = 0.02  # share of the lighter load, with which the feet may push apart unseen
_TIMING_ERROR = 0.008  # [s]
_MISFIT_SHARE = 0.25  # of what no push on the soles explains, for a foot that bears everything
_LEAST_FORCE = 1.0  # [N]


@kernel
def prediction_variance(
    foot: Records,
    other_foot: Records,
    measured: Records,
    screw: Spatial,
    torque_rate: float,
    share_std: float,
    misfit: float,
) -> float:
    """The variance [N^2 m^2] of a leg's torque about `screw`.

    `share_std` [N] is the load that the other foot may bear instead. `misfit` is a mean square.
    """
    force = norm(linear(foot.external))
    other_force = norm(linear(other_foot.external))
    shared = min(force, other_force)
    lever = _horizontal_lever(screw, vector(foot.origin))
    variance = ((_DIRECTION_ERROR * force) ** 2 + (_SQUEEZE_ERROR * shared) ** 2) * lever**2
    variance += (_MISFIT_SHARE * force / (force + other_force + _LEAST_FORCE)) ** 2 * misfit
    if not has_part(measured, ANGULAR + Y):
        variance += (_PRESSURE_CENTRE_ERROR * force) ** 2
    if not has_part(measured, Z):
        size_error = math.hypot(_LOAD_ERROR, share_std / (force + _LEAST_FORCE))
        variance += (size_error * inner(screw, foot.external)) ** 2
        variance += (_TIMING_ERROR * torque_rate) ** 2
    return variance


@kernel
def _horizontal_lever(screw: Spatial, point: Vector) -> float:
    """The largest torque [N m] about `screw` of a horizontal newton at `point`."""
    x, y, _ = add(linear(screw), cross(angular(screw), point))
    return math.hypot(x, y)
