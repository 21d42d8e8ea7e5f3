"""When a humanoid's controller gives up."""

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import SolverError

_FALLING = 0.2  # [m]


def check_balance(offset: Array) -> None:
    """Raise if the centre of mass is so far [m] from its reference that the robot is falling."""
    if np.linalg.norm(offset) > _FALLING:
        raise SolverError("the robot has lost its balance")
