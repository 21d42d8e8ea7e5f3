"""Between hpf's order of components and MuJoCo's."""

import numpy as np
from numpy.typing import ArrayLike

from hpf_core.arrays import Array

_XYZW = np.array([1, 2, 3, 0])
_LINEAR_FIRST = np.array([3, 4, 5, 0, 1, 2])


def placement(position: ArrayLike, xyzw: ArrayLike) -> dict[str, ArrayLike]:
    """The keywords that put an element of a MuJoCo scene at this pose."""
    return {"pos": position, "quat": np.roll(xyzw, 1)}


def to_xyzw(wxyz: Array) -> Array:
    return wxyz[_XYZW]


def to_linear_first(angular_first: Array) -> Array:
    return angular_first[_LINEAR_FIRST]
