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

# A pose is a position and then a quaternion. A configuration is the base's, and then the joints.
_POSITION_SIZE = 3
_POSE_SIZE = 7
_AXIS_TOLERANCE = 1e-9  # of the cosine between axes that count as perpendicular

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
        body["parent"] = parent.body
        body["prismatic"] = joint.kind == "prismatic"
        body["joint_position"] = position
        body["joint_orientation"] = orientation
        body["axis"] = joint.axis
        links[joint.child] = Attachment(count, np.zeros(3), rotations.IDENTITY)
    return bodies, links


class PlacedModel:
    """Quick forward kinematics of one configuration at a time."""

    def __init__(self, model: Model) -> None:
        self._bodies, attachments = flatten(model)
        links = model.links.values()
        places = [attachments[name] for name in model.links]
        self._carriers = [place.body for place in places]
        self._body_p_link = np.array([place.position for place in places])
        self._body_q_link = np.array([place.orientation for place in places])
        self._centres = np.array([link.com for link in links])
        self._shares = np.array([link.mass for link in links]) / (model.mass or 1.0)

    def poses(self, position: Array, orientation: Array, joint_positions: Array) -> Array:
        """A row for each of the model's `links`: world position [m], then orientation."""
        place_bodies(self._bodies, np.concatenate([position, orientation, joint_positions]))
        W_p_body = self._bodies["position"][self._carriers]
        W_q_body = self._bodies["orientation"][self._carriers]
        W_p_link = W_p_body + rotations.rotate(W_q_body, self._body_p_link)
        W_q_link = rotations.compose(W_q_body, self._body_q_link)
        return np.hstack([W_p_link, W_q_link])

    def centre_of_mass(self, poses: Array) -> Array:
        """In the world [m], from the result of `poses`."""
        W_p_link, W_q_link = poses[:, :_POSITION_SIZE], poses[:, _POSITION_SIZE:]
        return self._shares @ (W_p_link + rotations.rotate(W_q_link, self._centres))


def is_gimbal(joints: tuple[Joint, ...]) -> bool:
    """Whether these are three revolute joints in a row, at right angles through one point."""
    if len(joints) != 3 or any(joint.kind != "revolute" for joint in joints):
        return False
    axes = np.array([joint.axis for joint in joints])
    if not np.allclose(axes @ axes.T, np.eye(3), atol=_AXIS_TOLERANCE):
        return False
    return all(_sits_on(joint, previous) for previous, joint in itertools.pairwise(joints))


def _sits_on(joint: Joint, previous: Joint) -> bool:
    """Whether `joint` follows `previous` at the same point, and with the same axes."""
    is_turned = rotations.log(joint.orientation).any()
    return joint.parent == previous.child and not joint.position.any() and not is_turned


@kernel
def place_bodies(bodies: Records, configuration: Array) -> None:
    """Forward kinematics of `configuration`: base position, base quaternion, joint positions."""
    put(bodies[0].position, vector(configuration))
    put(bodies[0].orientation, normalised(quaternion(configuration[_POSITION_SIZE:])))
    for index in range(1, len(bodies)):
        body = bodies[index]
        parent = bodies[body.parent]
        W_q_parent = quaternion(parent.orientation)
        axis = vector(body.axis)
        displacement = configuration[_POSE_SIZE + index - 1]  # the root has no joint
        position = add(vector(parent.position), rotate(W_q_parent, vector(body.joint_position)))
        orientation = compose(W_q_parent, quaternion(body.joint_orientation))
        world_axis = rotate(orientation, axis)
        if body.prismatic:
            position = add(position, scale(displacement, world_axis))
        else:
            orientation = compose(orientation, about(axis, displacement))
        put(body.position, position)
        put(body.orientation, orientation)
        put(body.world_axis, world_axis)
