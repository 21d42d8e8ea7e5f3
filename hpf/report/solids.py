"""Shapes as the page draws them."""

from hpf.report.encoding import Json
from hpf_core import rotations
from hpf_model.model import Shape


def solid(shape: Shape) -> Json:
    """A box, a cylinder, or a capsule, of which a sphere is one."""
    if shape.kind == "sphere":
        (radius,) = shape.size
        return _capsule(shape, radius, length=0.0)
    if shape.kind == "capsule":
        radius, length = shape.size
        return _capsule(shape, radius, length)
    return {
        "kind": shape.kind,
        "position": shape.position.tolist(),
        "orientation": shape.orientation.tolist(),
        "half": shape.half_extents().tolist(),
    }


def _capsule(shape: Shape, radius: float, length: float) -> Json:
    reach = rotations.rotate(shape.orientation, [0, 0, length / 2])
    ends = [(shape.position - reach).tolist(), (shape.position + reach).tolist()]
    return {"kind": "capsule", "ends": ends, "radius": radius}
