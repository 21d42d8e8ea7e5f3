"""A model's pose as markers and as TF."""

from collections.abc import Mapping

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics.effort import (
    EFFORT_RANGES,
    ESTIMATED_COLOUR,
    FORCE_SCALES,
    MEASURED_COLOUR,
    effort_colours,
)
from hpf_model import JOINTS, SEGMENTS, Model
from hpf_model.model import Shape
from hpf_model.outline import outline
from hpf_model.tree import PlacedModel
from hpf_ros.messages import markers
from hpf_ros.messages.markers import ARROW, CUBE, CYLINDER, ROW_SIZE, SPHERE
from hpf_ros.messages.poses import ORIENTATION, POSE, POSITION
from hpf_ros.messages.transforms import TransformTree

SCENE_RATE = 30.0  # [Hz]

_KINDS = {"box": CUBE, "sphere": SPHERE, "cylinder": CYLINDER, "capsule": CYLINDER}
_BODY_COLOUR = (0.72, 0.75, 0.8, 0.85)
_CENTRE_COLOUR = (0.55, 0.25, 0.75, 1.0)
_CENTRE_SCALE = (0.07, 0.07, 0.07)  # [m]
_SPHERE_SIZE = 0.15  # [m]
_SPHERE_OPACITY = 0.9
_ARROW_COLOURS = {"measured": MEASURED_COLOUR, "estimated": ESTIMATED_COLOUR}
_ARROW_THICKNESSES = {"measured": 0.03, "estimated": 0.02}  # [m]
_SHORTEST_ARROW = 0.02  # [m]
_ARROW_AXIS = np.array([1.0, 0.0, 0.0])
_ARROWS = [(source, link) for source in _ARROW_COLOURS for link in FORCE_SCALES]
_MOVED_BY = dict(zip(JOINTS, SEGMENTS[1:], strict=True))  # no joint moves the root


class Scene:
    """The body and its centre of mass; for a person, effort spheres and force arrows too."""

    def __init__(
        self, model: Model, namespace: str, *, effort_ranges: Mapping[str, float] = EFFORT_RANGES
    ) -> None:
        self.model = model
        self._placed = PlacedModel(model)
        self._tree = TransformTree(model, namespace)
        self._rows = {link: row for row, link in enumerate(model.links)}
        shapes = [(link, shape) for link, found in outline(model).items() for shape in found]
        self._shape_links = [self._rows[link] for link, _ in shapes]
        self._shapes = np.array([_row_in_link(shape) for _, shape in shapes]).reshape(-1, ROW_SIZE)
        kinds = [("body", _KINDS[shape.kind]) for _, shape in shapes]
        kinds.append(("centre_of_mass", SPHERE))
        self._is_person = set(SEGMENTS) <= model.links.keys()
        if self._is_person:
            self._joints = [JOINTS.index(joint) for joint in effort_ranges]
            self._joint_links = [self._rows[_MOVED_BY[joint]] for joint in effort_ranges]
            self._ranges = np.array(list(effort_ranges.values()))
            kinds += [("effort", SPHERE) for _ in effort_ranges]
            kinds += [(source, ARROW) for source, _ in _ARROWS]
        self._template = markers.markers_template(kinds)
        self._poses = self._placed.poses(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))

    def place(self, position: Array, orientation: Array, joint_positions: Array) -> None:
        self._poses = self._placed.poses(position, orientation, joint_positions)

    def markers(
        self,
        stamp: int,
        efforts: Array | None = None,
        forces: Mapping[tuple[str, str], Array] | None = None,
    ) -> bytes:
        """`forces` are by ("measured" or "estimated", link), in the link's axes.

        Whatever is not known is transparent.
        """
        rows = [self._body(), self._centre_of_mass()]
        if self._is_person:
            rows += [self._spheres(efforts), self._arrows(forces or {})]
        return self._template.encode(stamp, np.vstack(rows).ravel())

    def transforms(self, stamp: int) -> bytes:
        """The root in the world, and every other link in its parent."""
        return self._tree.encode(stamp, self._poses)

    def base(self, stamp: int) -> bytes:
        """The root in the world, as a TransformStamped."""
        return self._tree.encode_root(stamp, self._poses)

    def _body(self) -> Array:
        links = self._poses[self._shape_links]
        W_q_link = links[:, ORIENTATION]
        rows = self._shapes.copy()
        rows[:, POSITION] = links[:, POSITION] + rotations.rotate(W_q_link, rows[:, POSITION])
        rows[:, ORIENTATION] = rotations.compose(W_q_link, rows[:, ORIENTATION])
        return rows

    def _centre_of_mass(self) -> Array:
        centre = self._placed.centre_of_mass(self._poses)
        return np.array([*centre, *rotations.IDENTITY, *_CENTRE_SCALE, *_CENTRE_COLOUR])

    def _spheres(self, efforts: Array | None) -> Array:
        rows = np.zeros((len(self._joints), ROW_SIZE))
        rows[:, POSE] = self._poses[self._joint_links]
        rows[:, markers.SCALE] = _SPHERE_SIZE
        if efforts is not None:
            shown = efforts[self._joints]
            rows[:, markers.RGB] = effort_colours(np.nan_to_num(shown), self._ranges)
            rows[np.isfinite(shown), markers.OPACITY] = _SPHERE_OPACITY
        return rows

    def _arrows(self, forces: Mapping[tuple[str, str], Array]) -> Array:
        poses = self._poses[[self._rows[link] for _, link in _ARROWS]]
        local = [
            forces.get((source, link), np.zeros(3)) / FORCE_SCALES[link] for source, link in _ARROWS
        ]
        vectors = rotations.rotate(poses[:, ORIENTATION], np.nan_to_num(local, posinf=0, neginf=0))
        lengths = np.linalg.norm(vectors, axis=1)
        visible = lengths >= _SHORTEST_ARROW
        vectors[~visible] = _ARROW_AXIS
        rows = np.zeros((len(_ARROWS), ROW_SIZE))
        rows[:, POSITION] = poses[:, POSITION]
        rows[:, ORIENTATION] = rotations.between(_ARROW_AXIS, vectors)
        rows[:, markers.ARROW_LENGTH] = np.maximum(lengths, _SHORTEST_ARROW)
        rows[visible, markers.OPACITY] = 1.0
        for row, (source, _) in zip(rows, _ARROWS, strict=True):
            row[markers.RGB] = _ARROW_COLOURS[source]
            row[markers.ARROW_THICKNESS] = _ARROW_THICKNESSES[source]
        return rows


def _row_in_link(shape: Shape) -> list[float]:
    return [*shape.position, *shape.orientation, *_scale(shape), *_BODY_COLOUR]


def _scale(shape: Shape) -> tuple[float, ...]:
    if shape.kind == "box":
        return shape.size
    diameter = 2 * shape.size[0]
    length = diameter if shape.kind == "sphere" else shape.size[1]
    return diameter, diameter, length
