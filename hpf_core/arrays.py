"""Array types shared by every package."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Records = Any  # a structured array or one of its records: the workspace of a kernel

GRAVITY = 9.81  # [m/s^2], along the world's -z


def frozen(values: ArrayLike) -> Array:
    """A read-only copy, so that a result cannot change after it is handed out."""
    array = np.array(values, dtype=np.float64)
    array.setflags(write=False)
    return array


def true_runs(mask: ArrayLike) -> list[slice]:
    """The stretches over which a one-dimensional mask is true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    starts, stops = edges[::2], edges[1::2]
    return [slice(start, stop) for start, stop in zip(starts, stops, strict=True)]
