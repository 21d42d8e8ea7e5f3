"""What the hands' filters keep between instants, and what a first pass tells a second."""

import numpy as np

from hpf_core.arrays import Records
from hpf_dynamics.hands.force_filter import FORCE_FILTER
from hpf_dynamics.hands.side_filter import SIDE_FILTER

# Vectors are along the person's level axes: forward, left and up.
LOAD_FILTER = np.dtype(
    [
        ("forces", FORCE_FILTER, 3),
        ("side", SIDE_FILTER),
        ("force", float, 3),  # [N] on both hands, without a carried mass's inertia
        ("age", float),  # [s] since the start
        ("vigour", float),  # [N], with its peaks held
        ("scouting", np.int64),  # this is a first pass, which ends with the hands
    ],
    align=True,
)

# Of one instant. NaN is not known.
HAND_NOTE = np.dtype(
    [
        ("unexplained", float, 3),  # [N], less the bias and a carried mass's inertia
        ("variance", float),  # [N^2] of its noise
        ("bias_variances", float, 3),
        ("other_support", float),  # its kind, which the first pass adds
        ("hindsight", float, 3),  # [N] to take for `force`
    ],
    align=True,
)


def blank_notes(count: int) -> Records:
    notes = np.empty(count, HAND_NOTE)
    notes[:] = np.nan
    return notes
