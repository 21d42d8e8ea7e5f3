"""Remove a shoe's constant bias."""

from collections.abc import Mapping

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Mask
from hpf_core.errors import InputError
from hpf_dynamics.forces.footfalls import FOOT_ROWS, Footfalls
from hpf_model.anatomy import FEET
from hpf_wearables import Recording

_LEAST_TIME, _LARGEST_BIAS = 0.1, 150.0  # [s], [N]


def swing_biases(wrenches: Mapping[str, Array], feet: Footfalls, rate: float) -> dict[str, Array]:
    """What each shoe reads, at the motion's frames, while its foot is in the air."""
    biases = {}
    for side, foot in enumerate(FEET):
        light = np.linalg.norm(wrenches[foot][:, :3], axis=1) < _LARGEST_BIAS
        swinging = light & (feet.loads[:, side] == 0) & (feet.loads[:, 1 - side] > 0)
        if swinging.sum() < max(_LEAST_TIME * rate, 2):
            remedy = "Use --tare standing."
            raise InputError(
                f"{foot} is never lifted, so it cannot be tared in swing", remedy=remedy
            )
        biases[foot] = np.median(wrenches[foot][swinging], axis=0)
    return biases


def standing_biases(
    wrenches: Mapping[str, Array], recording: Recording, quiet: Mask
) -> dict[str, Array]:
    """The net horizontal force in quiet standing, which must be zero, shared between the shoes.

    Standing cannot tell a vertical bias from weight, nor opposite ones from the feet's squeeze.
    """
    rows = np.flatnonzero(quiet)
    if not len(rows):
        raise InputError("there is no quiet standing to tare from", remedy="Use --tare swing.")
    rows = rows[rows < rows[0] + 10 * recording.rate]
    W_q_feet = recording.poses(slice(rows[0], rows[-1] + 1)).orientations[rows - rows[0]][
        :, FOOT_ROWS
    ]
    forces = np.stack([wrenches[foot][rows, :3] for foot in FEET], axis=1)
    half = rotations.rotate(W_q_feet, forces).mean(axis=(0, 1)) * [1, 1, 0]
    local = rotations.rotate(rotations.inverse(W_q_feet), half).mean(axis=0)
    sole = recording.skeleton.landmarks["pLeftHeelFoot"] * [0, 0, 1]  # where the sensors are
    return {foot: np.append(f, np.cross(sole, f)) for foot, f in zip(FEET, local, strict=True)}
