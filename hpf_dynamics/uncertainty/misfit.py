"""What the momentum balance lacks shows that something is wrong, though not what."""

import math

from hpf_core.arrays import GRAVITY, Array, Records
from hpf_core.kernels.algebra import dot
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import angular, linear
from hpf_dynamics.balance import balance_variances

_MEMORY = 0.25  # [s]
_FORCE_LEVER = 0.3  # [m], at which a lacking force counts as a moment
_USUAL_OFFSET = 0.015  # [m] between a person's centre of mass and a table's
_SUSPICIOUS = 1.3  # ratio of the misfit to the usual one, at which the sensors get half the blame
_MOST_BLAME = 0.5  # share of the misfit


@kernel
def follow_misfit(
    misfit: Records, residual: Array, vigour: float, mass: float, dt: float, settings: Records
) -> None:
    force = linear(residual)
    moment = angular(residual)
    found = dot(moment, moment) + _FORCE_LEVER**2 * dot(force, force)
    force_variance, moment_variance = balance_variances(settings, vigour)
    usual = (
        moment_variance + _FORCE_LEVER**2 * force_variance + (_USUAL_OFFSET * mass * GRAVITY) ** 2
    )
    # Each sample's share of a mean whose weights fade, and which starts without a bias.
    misfit.weight = 1.0 + misfit.weight * math.exp(-dt / _MEMORY)
    misfit.found += (found - misfit.found) / misfit.weight
    misfit.usual += (usual - misfit.usual) / misfit.weight


@kernel
def sensors_variance(misfit: Records) -> float:
    """(b m)^2 [N^2 m^2] at each joint of a measured leg, with b = b_max r^4 / (r^4 + r_0^4).

    m is the RMS misfit, and r its ratio to the usual one. A usual misfit is the trunk's, which
    the legs never see. An unusual one is more likely the forces': late, or in another frame.
    """
    blame = _MOST_BLAME * misfit.found**2 / (misfit.found**2 + (_SUSPICIOUS**2 * misfit.usual) ** 2)
    return blame**2 * misfit.found
