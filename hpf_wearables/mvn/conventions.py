"""Xsens' conventions, which end at the readers."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.anatomy import SEGMENTS

_ROOT_HALF = np.sqrt(0.5)
# The turn, xyzw, from a segment's T-pose-aligned frame to its anatomical one.
_ANATOMICAL_TURNS = {
    "RightUpperArm": (-_ROOT_HALF, 0, 0, _ROOT_HALF),
    "RightForeArm": (-0.5, 0.5, 0.5, 0.5),
    "RightHand": (-0.5, 0.5, 0.5, 0.5),
    "LeftUpperArm": (_ROOT_HALF, 0, 0, _ROOT_HALF),
    "LeftForeArm": (0.5, 0.5, -0.5, 0.5),
    "LeftHand": (0.5, 0.5, -0.5, 0.5),
}
_UNDO_ANATOMICAL = rotations.inverse(
    np.array([_ANATOMICAL_TURNS.get(name, rotations.IDENTITY) for name in SEGMENTS])
)


def from_wxyz(quaternions: Array) -> Array:
    """Xsens' quaternions in xyzw order."""
    return quaternions[..., [1, 2, 3, 0]]


def to_wxyz(quaternions: Array) -> Array:
    """Our quaternions in Xsens' order."""
    return quaternions[..., [3, 0, 1, 2]]


def without_anatomical_axes(orientations: Array) -> Array:
    """R = R_anatomical C^-1 for the 23 segments, so that all are parallel in the T-pose."""
    return rotations.compose(orientations, _UNDO_ANATOMICAL)
