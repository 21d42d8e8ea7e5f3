"""What the standard deviations are worked out in."""

import numpy as np

# Of a joint: all the segments beyond it. World axes; wrenches are about the pelvis.
_CARRIED = np.dtype(
    [
        ("mass", float),
        ("wrench", float, 6),  # that their weight and inertia need
        ("inertial_moment", float),  # sum(m |a| |r|) [N m], with r from the joint
        ("mass_moment", float),  # sum(m |r|) [kg m]
    ],
    align=True,
)
# Running mean squares [N^2 m^2] of what the momentum balance lacks, and of what it usually does.
_MISFIT = np.dtype([("found", float), ("usual", float), ("weight", float)], align=True)

# One a segment, so that the workspace needs a single array. The misfit is the pelvis's alone.
DOUBT = np.dtype(
    [("carried", _CARRIED), ("last_torques", float, 3), ("misfit", _MISFIT)], align=True
)
