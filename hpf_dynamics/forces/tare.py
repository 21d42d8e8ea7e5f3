"""Remove a shoe's constant bias."""

import dataclasses

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.forces.footfalls import FOOT_ROWS, sole_height
from hpf_dynamics.forces.survey import survey
from hpf_dynamics.forces.target import Target
from hpf_dynamics.forces.types import TrialForces
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import WRENCH_PARTS

_SHORTEST_SWING = 0.1  # [s], over the whole trial
_LARGEST_BIAS = 150.0  # [N]
_LONGEST_STANDING = 10.0  # [s] that are used


def tared(forces: TrialForces, target: Target) -> TrialForces:
    find_biases = _swing_biases if target.options.tare == "swing" else _standing_biases
    biases = find_biases(forces, target)
    for foot, parts in forces.measured_parts.items():
        biases[foot] = np.where(np.isin(WRENCH_PARTS, parts), biases[foot], 0.0)
    shoes = {foot: dataclasses.replace(forces.series[foot], bias=biases[foot]) for foot in FEET}
    return dataclasses.replace(
        forces,
        series={**forces.series, **shoes},
        biases={foot: bias.tolist() for foot, bias in biases.items()},
    )


def _swing_biases(forces: TrialForces, target: Target) -> dict[str, Array]:
    """What each shoe reads while its foot is in the air."""
    biases = {}
    for side, foot in enumerate(FEET):
        wrenches = target.at_frames(forces.series[foot])
        is_light = np.linalg.norm(wrenches[:, :3], axis=1) < _LARGEST_BIAS
        is_lifted = target.feet.loads[:, side] == 0
        other_stands = target.feet.loads[:, 1 - side] > 0
        swinging = is_light & is_lifted & other_stands
        if swinging.sum() < max(_SHORTEST_SWING * target.recording.rate, 2):
            cause = f"{foot} is never lifted, so it cannot be tared in swing"
            raise InputError(cause, remedy="Use --tare standing.")
        biases[foot] = np.median(wrenches[swinging], axis=0)
    return biases


def _standing_biases(forces: TrialForces, target: Target) -> dict[str, Array]:
    """The net horizontal force in quiet standing, which must be zero, shared between the shoes.

    Standing cannot tell a vertical bias from weight, nor opposite ones from the feet's squeeze.
    """
    recording = target.recording
    rows = np.flatnonzero(survey(recording, forces.series, target.options.filter).quiet)
    if not len(rows):
        raise InputError("there is no quiet standing to tare from", remedy="Use --tare swing.")
    if any("fx" not in parts for parts in forces.measured_parts.values()):  # insoles have none
        return {foot: np.zeros(len(WRENCH_PARTS)) for foot in FEET}
    rows = rows[rows < rows[0] + _LONGEST_STANDING * recording.rate]
    orientations = recording.poses(slice(rows[0], rows[-1] + 1)).orientations[rows - rows[0]]
    W_q_feet = orientations[:, FOOT_ROWS]
    in_feet = np.stack([target.at_frames(forces.series[foot])[rows, :3] for foot in FEET], axis=1)
    horizontal_share = rotations.rotate(W_q_feet, in_feet).mean(axis=(0, 1)) * [1, 1, 0]
    shares = rotations.rotate(rotations.inverse(W_q_feet), horizontal_share).mean(axis=0)
    sensor = (0.0, 0.0, sole_height(recording))
    return {
        foot: np.append(force, np.cross(sensor, force))
        for foot, force in zip(FEET, shares, strict=True)
    }
