"""What the peers have in common: their order of quaternions, and the task that they are set."""

import numpy as np

from hpf_core.arrays import Array

# Of a twist or a spatial acceleration, in hpf and in Pinocchio.
LINEAR = slice(0, 3)
ANGULAR = slice(3, 6)

# Differential inverse kinematics, as mink and pink are both asked to do it.
ORIENTATION_COST = 1.0
DAMPING = 1e-6
TIME_STEP = 1.0  # so that the solver's velocity is the whole change
LIMIT_GAIN = 1.0  # a joint may reach its limit in one step
QP_SOLVER = "daqp"


def position_cost(segment: str) -> float:
    """Only the pelvis has a position target."""
    return 1.0 if segment == "Pelvis" else 0.0


def to_wxyz(xyzw: Array) -> Array:
    return np.roll(xyzw, 1, axis=-1)


def to_xyzw(wxyz: Array) -> Array:
    return np.roll(wxyz, -1, axis=-1)
