"""A model as flat arrays for kernels: the root, then one body for each degree of freedom."""

import itertools
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    about,
    add,
    compose,
    normalised,
    put,
    quaternion,
    rotate,
    scale,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_model.model import Joint, Model

BODY = np.dtype(
    [
        # The joint, in the parent body's frame.
        ("parent", np.int64),
        ("prismatic", np.int64),
        ("joint_position", float, 3),
        ("joint_orientation", float, 4),
        ("axis", float, 3),
        # The body in the world, as `place_bodies` left it.
        ("position", float, 3),
        ("orientation", float, 4),
        ("world_axis", float, 3),
    ],
    align=True,
)


@dataclass(frozen=True, eq=False)
class Attachment:
    """Where a link sits on the body that carries it."""

    body: int
    position: Array
    orientation: Array


def flatten(model: Model) -> tuple[Records, dict[str, Attachment]]:
    """The bodies of `model`, of which number i + 1 follows joint i, and each link's place."""
    bodies = np.zeros(len(model.dofs) + 1, BODY)
    bodies["parent"][0] = -1
    links = {model.root: Attachment(0, np.zeros(3), rotations.IDENTITY)}
    count = 0
    for joint in model.joints:
        parent = links[joint.parent]
        position = parent.position + rotations.rotate(parent.orientation, joint.position)
        orientation = rotations.compose(parent.orientation, joint.orientation)
        if joint.kind == "fixed":
            links[joint.child] = Attachment(parent.body, position, orientation)
            continue
        count += 1
        body = bodies[count]
        body["parent"], body["prismatic"] = parent.body, joint.kind == "prismatic"
        body["joint_position"], body["joint_orientation"] = position, orientation
        body["axis"] = joint.axis
        links[joint.child] = Attachment(count, np.zeros(3), rotations.IDENTITY)
    return bodies, links


class PlacedModel:
    """Quick forward kinematics of one configuration at a time."""

    def __init__(self, model: Model) -> None:
        self._bodies, attachments = flatten(model)
        places, links = [attachments[name] for name in model.links], model.links.values()
        self._carriers = [place.body for place in places]
        self._offsets = np.array([[*place.position, *place.orientation] for place in places])
        self._centres = np.array([link.com for link in links])
        self._shares = np.array([link.mass for link in links]) / (model.mass or 1.0)

    def poses(self, position: Array, orientation: Array, joint_positions: Array) -> Array:
        """A row for each of the model's `links`: world position [m], then orientation."""
        place_bodies(self._bodies, np.concatenate([position, orientation, joint_positions]))
        W_p, W_q = (self._bodies[part][self._carriers] for part in ("position", "orientation"))
        positions = W_p + rotations.rotate(W_q, self._offsets[:, :3])
        return np.hstack([positions, rotations.compose(W_q, self._offsets[:, 3:])])

    def centre_of_mass(self, poses: Array) -> Array:
        return self._shares @ (poses[:, :3] + rotations.rotate(poses[:, 3:], self._centres))


def is_gimbal(joints: tuple[Joint, ...]) -> bool:
    """Whether these are three revolute joints in a row, at right angles through one point."""
    if len(joints) != 3 or any(joint.kind != "revolute" for joint in joints):
        return False
    axes = np.array([joint.axis for joint in joints])
    return np.allclose(axes @ axes.T, np.eye(3), atol=1e-9) and all(
        joint.parent == previous.child
        and not joint.position.any()
        and not joint.orientation[:3].any()
        for previous, joint in itertools.pairwise(joints)
    )


@kernel
def place_bodies(bodies: Records, configuration: Array) -> None:
    """Forward kinematics of `configuration`: base position, base quaternion, joint positions."""
    put(bodies[0].position, vector(configuration))
    put(bodies[0].orientation, normalised(quaternion(configuration[3:])))
    for index in range(1, len(bodies)):
        body = bodies[index]
        parent = bodies[body.parent]
        W_q_parent, axis = quaternion(parent.orientation), vector(body.axis)
        position = add(vector(parent.position), rotate(W_q_parent, vector(body.joint_position)))
        orientation = compose(W_q_parent, quaternion(body.joint_orientation))
        world_axis = rotate(orientation, axis)
        if body.prismatic:
            position = add(position, scale(configuration[6 + index], world_axis))
        else:
            orientation = compose(orientation, about(axis, configuration[6 + index]))
        put(body.position, position)
        put(body.orientation, orientation)
        put(body.world_axis, world_axis)
