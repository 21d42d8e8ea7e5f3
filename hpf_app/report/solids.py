"""What to draw for each link: its primitive shapes, or else sticks between its joints."""

import numpy as np

from hpf_app.report.encoding import Json
from hpf_model import rotations
from hpf_model.arrays import Array
from hpf_model.model import Model, Shape

_STICK_RADIUS = 0.018  # as a share of the model's size
_SHORTEST_STICK = 1e-3  # [m]


def link_solids(model: Model) -> dict[str, list[Json]]:
    """The solids of each link, in its frame. Meshes are left out, to keep the page small."""
    radius = _STICK_RADIUS * _size(model)
    solids = {}
    for name, link in model.links.items():
        primitives = [solid(shape) for shape in link.shapes if shape.kind != "mesh"]
        # The last link of a chain has no next joint, so its centre of mass shows where it points.
        ends = [joint.position for joint in model.joints if joint.parent == name] or [link.com]
        solids[name] = primitives or [
            _capsule(np.zeros(3), end, radius)
            for end in ends
            if np.linalg.norm(end) > _SHORTEST_STICK
        ]
    return solids


def solid(shape: Shape) -> Json:
    """A box, a cylinder or a sphere."""
    if shape.kind == "sphere":
        return _capsule(shape.position, shape.position, shape.size[0])
    size = np.array(shape.size)
    half = size / 2 if shape.kind == "box" else np.array([size[0], size[0], size[1] / 2])
    return {
        "kind": shape.kind,
        "position": shape.position.tolist(),
        "orientation": shape.orientation.tolist(),
        "half": half.tolist(),
    }


def _capsule(start: Array, end: Array, radius: float) -> Json:
    return {"kind": "capsule", "ends": [start.tolist(), end.tolist()], "radius": radius}


def _size(model: Model) -> float:
    """The greatest extent [m] of the links' origins, with every joint at zero."""
    poses = model.link_poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))
    return float(np.ptp([position for position, _ in poses.values()], axis=0).max())
