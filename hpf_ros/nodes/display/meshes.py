"""What each type of marker looks like."""

import numpy as np

from hpf_core import rotations
from hpf_ros.messages.markers import ARROW, CUBE, CYLINDER, SPHERE

_RADIUS = 0.5  # of a sphere, a cylinder and an arrow's shaft
_SHAFT_LENGTH = 0.77  # as RViz draws it
_ARROW_PROFILE = [
    (0, 0),
    (_RADIUS, 0),
    (_RADIUS, _SHAFT_LENGTH),
    (2 * _RADIUS, _SHAFT_LENGTH),
    (0, 1),
]


def unit_meshes() -> dict[int, tuple[np.ndarray, np.ndarray]]:
    """Vertices and faces of each marker type at a scale of one."""
    from trimesh import creation

    arrow = creation.revolve(_ARROW_PROFILE, sections=16)
    z_onto_x = rotations.exp([0, np.pi / 2, 0])
    arrow.vertices = rotations.rotate(z_onto_x, arrow.vertices)
    meshes = {
        CUBE: creation.box(),
        CYLINDER: creation.cylinder(radius=_RADIUS, height=1.0),
        SPHERE: creation.icosphere(subdivisions=2, radius=_RADIUS),
        ARROW: arrow,
    }
    return {kind: (np.array(mesh.vertices), np.array(mesh.faces)) for kind, mesh in meshes.items()}
