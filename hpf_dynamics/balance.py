"""The whole body's momentum balance: rate of momentum = gravity + the external wrenches + error."""

from hpf_core.arrays import Array, Records
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import accumulate

_BODY_LEVER = 0.3  # [m], at which an error in the inertial forces acts


@kernel
def balance_variances(settings: Records, vigour: float) -> tuple[float, float]:
    """The variance of the error's force [N^2] and moment [N^2 m^2]."""
    growth = settings.balance_growth * vigour
    force_error = settings.balance_force_error + growth
    moment_error = settings.balance_moment_error + _BODY_LEVER * growth
    return force_error**2, moment_error**2


@kernel
def explain(imbalance: Array, segment: Records) -> None:
    """Take a segment's external wrench out of what is still to be explained."""
    accumulate(imbalance, segment.external, -1.0)
