"""Shapes as the page draws them."""

import numpy as np

from hpf.report.encoding import Json
from hpf_core import rotations
from hpf_model.model import Shape


def solid(shape: Shape) -> Json:
    """A box, a cylinder, or a capsule, of which a sphere is one."""
    size = np.array(shape.size)
    if shape.kind in ("sphere", "capsule"):
        reach = rotations.rotate(shape.orientation, [0, 0, size[1:].sum() / 2])
        ends = [(shape.position + sign * reach).tolist() for sign in (-1, 1)]
        return {"kind": "capsule", "ends": ends, "radius": shape.size[0]}
    half = size / 2 if shape.kind == "box" else np.array([size[0], size[0], size[1] / 2])
    return {
        "kind": shape.kind,
        "position": shape.position.tolist(),
        "orientation": shape.orientation.tolist(),
        "half": half.tolist(),
    }
