"""Arrays and colours as the page's scripts read them."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Json = dict[str, Any]


def pack(values: ArrayLike, *, coarse: bool = False) -> Json:
    """An array, row after row, as base64 floats of 7 digits, or of 3 digits and half the size."""
    dtype = np.dtype("<f2" if coarse else "<f4")
    largest = float(np.finfo(dtype).max)
    data = np.clip(values, -largest, largest).astype(dtype).tobytes()
    return {"bytes": dtype.itemsize, "base64": base64.b64encode(data).decode("ascii")}


def css_colour(rgb: ArrayLike) -> str:
    """`#rrggbb` for RGB from 0 to 1."""
    return "#" + np.round(255 * np.asarray(rgb)).astype(np.uint8).tobytes().hex()
