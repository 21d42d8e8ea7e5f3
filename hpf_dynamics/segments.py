"""A human model as 23 rigid bodies, each behind a joint of up to three axes."""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError
from hpf_model.anatomy import PARENTS, SEGMENTS
from hpf_model.model import Model
from hpf_model.tree import Attachment, flatten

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
    owners = {0: 0}
    for index, (name, segment) in enumerate(zip(SEGMENTS, segments, strict=True)):
        chain = _joint_bodies(bodies, segment["body"], segments["body"][max(PARENTS[index], 0)])
        off_joint = links[name].position.any() or links[name].orientation[:3].any()
        if chain is None or off_joint or (index == 0 and segment["body"] != 0):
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

    second_moments = np.zeros((len(SEGMENTS), 3, 3))
    for link in model.links.values():
        place = links[link.name]
        index = owners[place.body]
        com = place.position + rotations.rotate(place.orientation, link.com)
        body_R_link = rotations.to_matrix(place.orientation)
        segments["mass"][index] += link.mass
        segments["com"][index] += link.mass * com
        second_moments[index] += body_R_link @ link.inertia @ body_R_link.T
        second_moments[index] += link.mass * _point_inertia(com)
    for name, segment, about_origin in zip(SEGMENTS, segments, second_moments, strict=True):
        if segment["mass"] <= 0:
            raise InputError("it has no mass", place=f"link {name!r}")
        segment["com"] /= segment["mass"]
        segment["inertia"] = about_origin - segment["mass"] * _point_inertia(segment["com"])
        segment["accelerometer"] = model.accelerometers.get(name, segment["com"])
    return segments


def _joint_bodies(bodies: Records, last: int, parent: int) -> list[int] | None:
    """The bodies from below `parent` down to `last`, if they make one anatomical joint."""
    chain: list[int] = []
    while last != parent and last > 0:
        chain.insert(0, last)
        last = bodies["parent"][last]
    in_a_row = len(chain) <= 3 and last == parent and bool(np.all(np.diff(chain) == 1))
    apart = bodies["joint_position"][chain[1:]].any()
    return chain if in_a_row and not apart and not bodies["prismatic"][chain].any() else None


def _point_inertia(point: Array) -> Array:
    return point @ point * np.eye(3) - np.outer(point, point)
