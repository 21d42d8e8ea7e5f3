"""What `insoles.py` works on."""

import numpy as np

# Of one foot. The sole's frame has the foot's axes, and its origin under the ankle.
INSOLE = np.dtype(
    [
        ("orientation", float, 4),
        ("origin", float, 3),  # from the pelvis, in world axes
        ("height", float),  # [m] over the ankle, so negative
        # In the sole's frame.
        ("least", float, 2),  # x and y [m] of its edges
        ("most", float, 2),
        ("centre", float, 3),  # of pressure, as first guessed
        ("wrench", float, 6),
        # For each part of that wrench.
        ("directions", float, (6, 6)),  # g, about the pelvis
        ("variances", float, 6),  # v
        ("steps", float, 6),  # x
    ],
    align=True,
)

# Of both feet, about the pelvis.
INSOLE_BALANCE = np.dtype(
    [
        ("lack", float, 6),  # r
        ("covariance", float, (6, 6)),  # of r, and then its inverse
        ("multiplier", float, 6),
    ],
    align=True,
)
