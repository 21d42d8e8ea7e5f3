"""Where to put an agent so that it stands on its feet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hpf_control import Contact
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model


class Placement(NamedTuple):
    base_position: Array
    base_orientation: Array
    joint_positions: Array


def contact_poses(
    model: Model, placement: Placement, contacts: Sequence[Contact]
) -> tuple[Array, Array]:
    """The contacts' positions and orientations in the world, a row each."""
    poses = model.link_poses(*placement)
    origins, W_q_links = map(np.array, zip(*(poses[c.link] for c in contacts), strict=True))
    positions = origins + rotations.rotate(W_q_links, [c.position for c in contacts])
    return positions, rotations.compose(W_q_links, np.array([c.orientation for c in contacts]))


def stood(
    model: Model,
    joints: Array,
    soles: Sequence[Contact],
    spot: Sequence[float],
    heading: float = 0.0,
) -> Placement:
    """With the soles level, and their middle at `spot`."""
    at_origin = Placement(np.zeros(3), rotations.IDENTITY, joints)
    positions, (base_q_sole, *_) = contact_poses(model, at_origin, soles)
    W_q_base = rotations.compose(rotations.exp([0, 0, heading]), rotations.inverse(base_q_sole))
    base_position = np.array(spot) - rotations.rotate(W_q_base, positions.mean(axis=0))
    return Placement(base_position, W_q_base, joints)


def standing(model: Model, joints: Array, soles: Sequence[Contact], spot: Sequence[float]) -> Array:
    """The same as one configuration: base position, base orientation and joints."""
    return np.concatenate(stood(model, joints, soles, spot))
