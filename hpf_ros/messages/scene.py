"""A model's pose as markers and as TF."""

import functools
from collections.abc import Mapping, Sequence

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
from hpf_ros.messages import cdr, topics

ARROW, CUBE, SPHERE, CYLINDER = range(4)  # visualization_msgs/Marker's types
SCENE_RATE = 30.0  # [Hz]

_KINDS = {"box": CUBE, "sphere": SPHERE, "cylinder": CYLINDER, "capsule": CYLINDER}
_LIFETIME = (0, 500_000_000)  # a body whose data have stopped disappears
_BODY_COLOUR, _CENTRE_COLOUR = (0.72, 0.75, 0.8, 0.85), (0.55, 0.25, 0.75, 1.0)
_SPHERE_SIZE, _CENTRE_SIZE, _SHORTEST_ARROW = 0.15, 0.07, 0.02  # [m]
_ARROW_STYLES = {"measured": (MEASURED_COLOUR, 0.03), "estimated": (ESTIMATED_COLOUR, 0.02)}
_ROW = 14  # numbers a marker: position, orientation, scale, colour


class Scene:
    """The body and its centre of mass; for a person, effort spheres and force arrows too."""

    def __init__(
        self, model: Model, namespace: str, *, effort_ranges: Mapping[str, float] = EFFORT_RANGES
    ) -> None:
        self.model, self._namespace = model, namespace
        self._placed, self._rows = PlacedModel(model), {n: i for i, n in enumerate(model.links)}
        shapes = [(link, shape) for link, found in outline(model).items() for shape in found]
        self._shape_links = [self._rows[link] for link, _ in shapes]
        self._shapes = np.array(
            [[*s.position, *s.orientation, *_scale(s), *_BODY_COLOUR] for _, s in shapes]
        ).reshape(-1, _ROW)
        self._kinds = [("body", _KINDS[shape.kind]) for _, shape in shapes]
        self._kinds.append(("centre_of_mass", SPHERE))
        self._is_person = set(SEGMENTS) <= model.links.keys()
        if self._is_person:
            self._joints = [JOINTS.index(joint) for joint in effort_ranges]
            self._ranges = np.array(list(effort_ranges.values()))
            self._kinds += [("effort", SPHERE)] * len(self._joints)
            self._kinds += [(source, ARROW) for source in _ARROW_STYLES for _ in FORCE_SCALES]
        self._markers = cdr.Template(topics.MARKERS.kind, _ROW * len(self._kinds), self._fields)
        self.place(np.zeros(3), rotations.IDENTITY, np.zeros(len(model.dofs)))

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
        links, body = self._poses[self._shape_links], self._shapes.copy()
        body[:, :3] = links[:, :3] + rotations.rotate(links[:, 3:], body[:, :3])
        body[:, 3:7] = rotations.compose(links[:, 3:], body[:, 3:7])
        centre = self._placed.centre_of_mass(self._poses)
        rows = [
            body,
            np.array([*centre, *rotations.IDENTITY, *[_CENTRE_SIZE] * 3, *_CENTRE_COLOUR]),
        ]
        if self._is_person:
            rows += [self._spheres(efforts), self._arrows(forces or {})]
        return self._markers.encode(stamp, np.vstack(rows).ravel())

    def transforms(self, stamp: int) -> bytes:
        """The root in the world, and every other link in its parent."""
        parents, children, template = self._tree
        link_q_W = rotations.inverse(self._poses[parents, 3:])
        positions = rotations.rotate(link_q_W, self._poses[children, :3] - self._poses[parents, :3])
        relative = np.hstack([positions, rotations.compose(link_q_W, self._poses[children, 3:])])
        return template.encode(stamp, np.append(self._poses[self._rows[self.model.root]], relative))

    def base(self, stamp: int) -> bytes:
        """The root in the world, as a TransformStamped."""
        pose, root = self._poses[self._rows[self.model.root]], self.model.root
        fields = (
            cdr.header(stamp, topics.WORLD),
            topics.link_frame(self._namespace, root),
            (pose[:3], pose[3:]),
        )
        return cdr.serialize("geometry_msgs/msg/TransformStamped", fields)

    def _spheres(self, efforts: Array | None) -> Array:
        rows = np.zeros((len(self._joints), _ROW))
        rows[:, :7] = self._poses[[self._rows[SEGMENTS[joint + 1]] for joint in self._joints]]
        rows[:, 7:10] = _SPHERE_SIZE
        if efforts is not None:
            shown = efforts[self._joints]
            rows[:, 10:13] = effort_colours(np.nan_to_num(shown), self._ranges)
            rows[:, 13] = 0.9 * np.isfinite(shown)
        return rows

    def _arrows(self, forces: Mapping[tuple[str, str], Array]) -> Array:
        keys = [(source, link) for source in _ARROW_STYLES for link in FORCE_SCALES]
        poses = self._poses[[self._rows[link] for _, link in keys]]
        local = [forces.get(key, np.zeros(3)) / FORCE_SCALES[key[1]] for key in keys]
        vectors = rotations.rotate(poses[:, 3:], np.nan_to_num(local, posinf=0, neginf=0))
        lengths, rows = np.linalg.norm(vectors, axis=1), np.zeros((len(keys), _ROW))
        vectors[lengths < _SHORTEST_ARROW] = (1.0, 0.0, 0.0)
        rows[:, :3], rows[:, 3:7] = poses[:, :3], rotations.between(np.eye(3)[0], vectors)
        rows[:, 7], rows[:, 13] = np.maximum(lengths, _SHORTEST_ARROW), lengths >= _SHORTEST_ARROW
        for row, (source, _) in zip(rows, keys, strict=True):
            row[10:13], row[8:10] = _ARROW_STYLES[source]
        return rows

    def _fields(self, stamp: int, numbers: Array) -> cdr.Fields:
        rows = enumerate(zip(self._kinds, numbers.reshape(-1, _ROW), strict=True))
        return {
            "markers": [
                {
                    "header": cdr.header(stamp, topics.WORLD),
                    "ns": group,
                    "id": index,
                    "type": kind,
                    "pose": (row[:3], row[3:7]),
                    "scale": row[7:10],
                    "color": row[10:],
                    "lifetime": _LIFETIME,
                }
                for index, ((group, kind), row) in rows
            ]
        }

    @functools.cached_property
    def _tree(self) -> tuple[list[int], list[int], cdr.Template]:
        frame, joints = functools.partial(topics.link_frame, self._namespace), self.model.joints
        pairs = [(topics.WORLD, frame(self.model.root))]
        pairs += [(frame(joint.parent), frame(joint.child)) for joint in joints]
        parents, children = (
            [self._rows[getattr(j, end)] for j in joints] for end in ("parent", "child")
        )
        return parents, children, _transforms_template(pairs)


def _transforms_template(pairs: Sequence[tuple[str, str]]) -> cdr.Template:
    """A TFMessage of (parent, child) frames, with seven numbers each."""

    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        return {
            "transforms": [
                (cdr.header(stamp, parent), child, (pose[:3], pose[3:]))
                for (parent, child), pose in zip(pairs, numbers.reshape(-1, 7), strict=True)
            ]
        }

    return cdr.Template(topics.TF.kind, 7 * len(pairs), fields)


def _scale(shape: Shape) -> tuple[float, ...]:
    if shape.kind == "box":
        return shape.size
    diameter = 2 * shape.size[0]
    return diameter, diameter, diameter if shape.kind == "sphere" else shape.size[1]
