"""A human model as 23 rigid bodies, each behind a joint of up to three axes."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError
from hpf_core.kernels.algebra import ZERO, Vector, add, scale, vector
from hpf_core.kernels.compiling import kernel
from hpf_model.anatomy import INDEX, PARENTS, SEGMENTS
from hpf_model.model import Model
from hpf_model.tree import Attachment, flatten

PELVIS = INDEX["Pelvis"]
LEFT, RIGHT = range(2)  # the order of every pair
HAND_SEGMENTS = (INDEX["LeftHand"], INDEX["RightHand"])
FOOT_SEGMENTS = (INDEX["LeftFoot"], INDEX["RightFoot"])

_MOST_AXES = 3

SEGMENT = np.dtype(
    [
        # The model. `body` is the segment's place in the flattened tree, after its `axes` bodies.
        ("parent", np.int64),
        ("body", np.int64),
        ("axes", np.int64),
        ("mass", float),
        ("com", float, 3),
        ("inertia", float, (3, 3)),
        ("accelerometer", float, 3),
        # This instant, in world axes. Points are taken from the pelvis.
        ("origin", float, 3),
        ("centre", float, 3),
        ("angular_velocity", float, 3),
        ("external", float, 6),  # the environment's wrench, about the pelvis
        ("external_covariance", float, (6, 6)),
    ],
    align=True,
)


def check_human(model: Model) -> None:
    """Raise unless `model` has the 23 segments, joined as a person's are."""
    segment_records(model, *flatten(model))


def segment_records(model: Model, bodies: Records, links: dict[str, Attachment]) -> Records:
    """The segments of `model`. Every other link's mass goes to the segment that it moves with."""
    segments = np.zeros(len(SEGMENTS), SEGMENT)
    segments["parent"] = PARENTS
    segments["body"] = [links[model.link(name).name].body for name in SEGMENTS]
    owners = _join(model, bodies, links, segments)
    _lump_masses(model, links, owners, segments)
    for name, segment in zip(SEGMENTS, segments, strict=True):
        segment["accelerometer"] = model.accelerometers.get(name, segment["com"])
    return segments


@kernel
def joint_bodies(segment: Records) -> range:
    """The bodies that the axes of a segment's joint move, from the parent down."""
    return range(segment.body - segment.axes + 1, segment.body + 1)


@kernel
def mass_and_centre(segments: Records) -> tuple[float, Vector]:
    """The whole body's mass [kg], and its centre [m] from the pelvis."""
    mass = 0.0
    moment = ZERO
    for segment in segments:
        mass += segment.mass
        moment = add(moment, scale(segment.mass, vector(segment.centre)))
    return mass, scale(1.0 / mass, moment)


def _join(
    model: Model, bodies: Records, links: dict[str, Attachment], segments: Records
) -> dict[int, int]:
    """Count each segment's `axes`. Returns the segment that each body belongs to."""
    owners = {0: PELVIS}
    for index, (name, segment) in enumerate(zip(SEGMENTS, segments, strict=True)):
        parent = segments[max(PARENTS[index], PELVIS)]
        chain = _chain(bodies, segment["body"], parent["body"])
        off_joint = links[name].position.any() or links[name].orientation[:3].any()
        off_root = index == PELVIS and segment["body"] != 0
        if chain is None or off_joint or off_root:
            raise InputError(
                "it does not hang from its parent segment by up to three revolute joints at its "
                "own origin",
                place=f"link {name!r}",
                remedy="`hpf model` writes a model that does.",
            )
        segment["axes"] = len(chain)
        owners |= dict.fromkeys(chain, index)
    for body in set(range(len(bodies))) - set(owners):
        raise InputError("it joins no two segments", place=f"joint {model.dof_names[body - 1]!r}")
    return owners


def _lump_masses(
    model: Model, links: dict[str, Attachment], owners: dict[int, int], segments: Records
) -> None:
    """Give each segment the `mass`, `com` and `inertia` of all the links that move with it."""
    first_moments = np.zeros((len(SEGMENTS), 3))
    second_moments = np.zeros((len(SEGMENTS), 3, 3))
    for link in model.links.values():
        place = links[link.name]
        index = owners[place.body]
        com = place.position + rotations.rotate(place.orientation, link.com)
        body_R_link = rotations.to_matrix(place.orientation)
        segments["mass"][index] += link.mass
        first_moments[index] += link.mass * com
        second_moments[index] += body_R_link @ link.inertia @ body_R_link.T
        second_moments[index] += link.mass * _point_inertia(com)
    for index, segment in enumerate(segments):
        mass = segment["mass"]
        if mass <= 0:
            raise InputError("it has no mass", place=f"link {SEGMENTS[index]!r}")
        segment["com"] = first_moments[index] / mass
        segment["inertia"] = second_moments[index] - mass * _point_inertia(segment["com"])


def _chain(bodies: Records, last: int, parent: int) -> list[int] | None:
    """The bodies from below `parent` down to `last`, if they make one anatomical joint."""
    chain: list[int] = []
    while last != parent and last > 0:
        chain.insert(0, last)
        last = bodies["parent"][last]
    in_a_row = len(chain) <= _MOST_AXES and last == parent and bool(np.all(np.diff(chain) == 1))
    apart = bodies["joint_position"][chain[1:]].any()
    return chain if in_a_row and not apart and not bodies["prismatic"][chain].any() else None


def _point_inertia(point: Array) -> Array:
    return point @ point * np.eye(3) - np.outer(point, point)
