"""What to draw for each link: its primitive shapes, or else sticks between its joints."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.model import Link, Model, Shape, with_ancestors

_STICK_RADIUS = 0.018  # as a share of the model's size
_LEAST_SHARE = 1e-4  # of the mass, for a link to be drawn
_SHORTEST_STICK = 1e-3  # [m]


def outline(model: Model) -> dict[str, list[Shape]]:
    """The shapes of each link, in its frame. Meshes are large and often absent, so none is used."""
    radius = _STICK_RADIUS * _size(model)
    # Frames for sensors and skin would make a thicket.
    heavy = [name for name, link in model.links.items() if link.mass >= _LEAST_SHARE * model.mass]
    drawn = with_ancestors(model, heavy)
    return {
        name: _primitives(link) or _sticks(model, link, drawn, radius)
        for name, link in model.links.items()
    }


def _primitives(link: Link) -> list[Shape]:
    """Its visual shapes that are no meshes, or the collision boxes of a link that is all mesh."""
    primitives = [shape for shape in link.shapes if shape.kind != "mesh"]
    if link.shapes and not primitives:
        return [shape for shape in link.collisions if shape.kind == "box"]
    return primitives


def _sticks(model: Model, link: Link, drawn: set[str], radius: float) -> list[Shape]:
    """From the link's origin to each joint that carries one of the `drawn` links."""
    ends = [
        joint.position
        for joint in model.joints
        if joint.parent == link.name and joint.child in drawn
    ]
    if not ends and link.name in drawn:
        # The last link of a chain has no next joint, so its centre of mass shows where it points.
        ends = [link.com]
    return [_stick(end, radius) for end in ends if np.linalg.norm(end) > _SHORTEST_STICK]


def _stick(end: Array, radius: float) -> Shape:
    length = float(np.linalg.norm(end))
    orientation = rotations.between(np.array([0.0, 0.0, 1.0]), end)
    return Shape("capsule", (radius, length), end / 2, orientation)


def _size(model: Model) -> float:
    """The greatest extent [m] of the links' origins, with every joint at zero."""
    poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))
    return float(np.ptp([position for position, _ in poses.values()], axis=0).max())
