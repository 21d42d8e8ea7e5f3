"""The feedback laws of thesis ch. 8, for any task velocity error e and its integral.

With V = (|e|^2 + K_P |integral|^2) / 2, a partner who adds the acceleration a to the task adds
alpha |e| to dV/dt, where alpha = a . e / |e|. So help is alpha < 0.
"""

from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class Gains(Parameters):
    stiffness: float = parameter(
        400.0, "K_P, on the integral of the velocity error [1/s^2]", above=0
    )
    damping: float = parameter(40.0, "K_D, on the velocity error [1/s]", above=0)
    most_help: float = parameter(20.0, "Greatest damping that help may add [1/s]", at_least=0)


@dataclass(frozen=True, eq=False, slots=True)
class Feedback:
    acceleration: Array  # to add to the reference's, once the whole interaction is cancelled
    alpha: float
    lyapunov: float


def feedback(
    gains: Gains, error: Array, integral: Array, partner: Array, *, keep_help: bool
) -> Feedback:
    """de/dt = -K_D e - K_P integral + min(alpha, 0) e / |e|, the last term only with `keep_help`.

    The kept help is at most `most_help` |e|. So near e = 0, where its direction is undefined, the
    law blends into cancelling everything.
    """
    size = float(np.linalg.norm(error))
    alpha = float(partner @ error) / size if size else 0.0
    help_damping = 0.0
    if keep_help and alpha < 0:
        help_damping = min(-alpha / size, gains.most_help)
    acceleration = -(gains.damping + help_damping) * error - gains.stiffness * integral
    lyapunov = float(size**2 + gains.stiffness * integral @ integral) / 2
    return Feedback(acceleration, alpha, lyapunov)
