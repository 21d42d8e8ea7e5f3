"""What to draw for each link: its primitive shapes, or else sticks between its joints."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.model import Model, Shape

_STICK_RADIUS = 0.018  # as a share of the model's size
_LEAST_SHARE = 1e-4  # of the mass
_SHORTEST_STICK = 1e-3  # [m]


def outline(model: Model) -> dict[str, list[Shape]]:
    """The shapes of each link, in its frame. Meshes are large and often absent, so none is used."""
    radius = _STICK_RADIUS * _size(model)
    # Frames for sensors and skin would make a thicket.
    solid = {name for name, link in model.links.items() if link.mass >= _LEAST_SHARE * model.mass}
    for joint in reversed(model.joints):
        solid |= {joint.parent} if joint.child in solid else set()
    shapes = {}
    for name, link in model.links.items():
        primitives = [shape for shape in link.shapes if shape.kind != "mesh"]
        if link.shapes and not primitives:
            primitives = [shape for shape in link.collisions if shape.kind == "box"]
        ends = [j.position for j in model.joints if j.parent == name and j.child in solid]
        # The last link of a chain has no next joint, so its centre of mass shows where it points.
        ends = ends or [link.com] * (name in solid)
        sticks = [_stick(end, radius) for end in ends if np.linalg.norm(end) > _SHORTEST_STICK]
        shapes[name] = primitives or sticks
    return shapes


def _stick(end: Array, radius: float) -> Shape:
    size = radius, float(np.linalg.norm(end))
    return Shape("capsule", size, end / 2, rotations.between(np.array([0.0, 0.0, 1.0]), end))


def _size(model: Model) -> float:
    """The greatest extent [m] of the links' origins, with every joint at zero."""
    poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))
    return float(np.ptp([position for position, _ in poses.values()], axis=0).max())
