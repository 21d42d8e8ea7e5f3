"""Where to put an agent so that it stands on its feet."""

from collections.abc import Sequence

import numpy as np

from hpf_control import Contact
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model


def frames(model: Model, configuration: Array, contacts: Sequence[Contact]) -> tuple[Array, Array]:
    """The contacts' positions and orientations, given the base's pose and the joints."""
    poses = model.link_poses(configuration[:3], configuration[3:7], configuration[7:])
    positions, orientations = (np.array([poses[c.link][part] for c in contacts]) for part in (0, 1))
    positions = positions + rotations.rotate(orientations, [c.position for c in contacts])
    return positions, rotations.compose(orientations, np.array([c.orientation for c in contacts]))


def standing(
    model: Model,
    joints: Array,
    soles: Sequence[Contact],
    spot: Sequence[float],
    heading: float = 0.0,
) -> Array:
    """The configuration in which the soles are level, with their middle at `spot`."""
    positions, orientations = frames(
        model, np.concatenate([np.zeros(3), rotations.IDENTITY, joints]), soles
    )
    turn = rotations.compose(rotations.exp([0, 0, heading]), rotations.inverse(orientations[0]))
    return np.concatenate(
        [np.array(spot) - rotations.rotate(turn, positions.mean(axis=0)), turn, joints]
    )
