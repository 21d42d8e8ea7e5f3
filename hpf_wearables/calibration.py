"""Corrections on top of the suit's own calibration: R = Rz(heading) R_measured C."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError, suggest
from hpf_core.parameters import Parameters, parameter
from hpf_model.anatomy import INDEX, PARENTS, SEGMENTS
from hpf_wearables.samples import DERIVATIVES, MotionSample

_STILL = math.radians(3)  # RMS, of a segment while a pose is held
_LARGEST_CORRECTION = math.radians(45)
_NORM_TOLERANCE = 0.01
_VECTORS = ("positions", *DERIVATIVES, "sensor_accelerations")
_PARENTS = np.maximum(PARENTS, 0)  # the pelvis is its own
_IS_PARENT = np.equal.outer(PARENTS, range(len(SEGMENTS)))
_CHAINS = np.linalg.inv(np.eye(len(SEGMENTS)) - _IS_PARENT)  # sums the bones up to each segment


def _hanging(segment: str) -> tuple[float, float, float]:
    """The rotation vector that lets an arm's segment hang from the T-pose."""
    if not segment.endswith(("Arm", "Hand")):
        return 0.0, 0.0, 0.0
    about_x = math.pi / 2 if segment.startswith("Right") else -math.pi / 2
    return about_x, 0.0, 0.0


T_POSE = np.tile(rotations.IDENTITY, (len(SEGMENTS), 1))
N_POSE = rotations.exp([_hanging(name) for name in SEGMENTS])


@dataclass(frozen=True, kw_only=True)
class Calibration(Parameters):
    """What a calibration file holds."""

    format_version: int = parameter(1, "Of this file", at_least=1, at_most=1)
    heading: float = parameter(0.0, "Turn of the whole motion about z [rad]")
    corrections: dict[str, tuple[float, float, float, float]] = parameter(
        {}, "C for each segment that has one, xyzw"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, correction in self.corrections.items():
            if name not in SEGMENTS:
                raise InputError(f"there is no segment {name!r}", remedy=suggest(name, SEGMENTS))
            if abs(math.hypot(*correction) - 1) > _NORM_TOLERANCE:
                raise InputError(f"the correction of {name} is no unit quaternion")

    def apply(self, sample: MotionSample) -> MotionSample:
        """`sample` as it should have been measured."""
        if not (self.heading or self.corrections):
            return sample
        turn, turn_matrix, corrections = self._rotations
        vectors = {
            name: values @ turn_matrix.T
            for name in _VECTORS
            if (values := getattr(sample, name)) is not None
        }
        orientations = rotations.compose(turn, rotations.compose(sample.orientations, corrections))
        # Each segment carries its children along as it turns.
        changes = rotations.compose(orientations, rotations.inverse(sample.orientations))
        bones = rotations.rotate(changes[_PARENTS], sample.positions - sample.positions[_PARENTS])
        vectors["positions"] = vectors["positions"][INDEX["Pelvis"]] + _CHAINS @ bones
        return dataclasses.replace(sample, orientations=orientations, **vectors)

    def with_pose(self, held: Sequence[MotionSample], pose: Array) -> tuple["Calibration", str]:
        """Correct each segment so that the raw samples `held` read as `pose`, and say how it went.

        The person keeps their heading.
        """
        mean, spread = _steady_mean(held)
        heading = _heading(rotations.compose(mean, rotations.inverse(pose)))
        facing = rotations.exp([0, 0, heading])
        corrections = rotations.compose(rotations.inverse(mean), rotations.compose(facing, pose))
        sizes = np.linalg.norm(rotations.log(corrections), axis=1)
        worst = f"{SEGMENTS[np.argmax(sizes)]} is {math.degrees(sizes.max()):.1f} degrees off"
        if sizes.max() > _LARGEST_CORRECTION:
            raise InputError(f"this is not the pose: {worst}", remedy="Nothing was changed.")
        by_name = dict(zip(SEGMENTS, corrections, strict=True))
        return dataclasses.replace(self, corrections=by_name), f"{spread}; at most, {worst}"

    def with_heading(self, held: Sequence[MotionSample]) -> tuple["Calibration", str]:
        """Turn the world so that the pelvis in the raw samples `held` faces along x."""
        mean, spread = _steady_mean(held)
        _, _, corrections = self._rotations
        corrected = rotations.compose(mean, corrections)
        heading = -_heading(corrected[[INDEX["Pelvis"]]])
        report = f"{spread}; the world is turned by {math.degrees(heading):.1f} degrees"
        return dataclasses.replace(self, heading=heading), report

    @functools.cached_property
    def _rotations(self) -> tuple[Array, Array, Array]:
        """Rz(heading) as a quaternion and as a matrix, and each segment's C."""
        turn = rotations.exp([0, 0, self.heading])
        corrections = [self.corrections.get(name, rotations.IDENTITY) for name in SEGMENTS]
        return turn, rotations.to_matrix(turn), rotations.normalised(np.array(corrections))


def _steady_mean(held: Sequence[MotionSample]) -> tuple[Array, str]:
    """Each segment's mean orientation, and a report of the samples' residual about it."""
    orientations = np.array([sample.orientations for sample in held])
    signs = np.sign(np.sum(orientations * orientations[0], axis=-1, keepdims=True))
    mean = rotations.normalised(np.sum(signs * orientations, axis=0))
    squares = np.sum(rotations.difference(orientations, mean) ** 2, axis=-1).mean(axis=0)
    if squares.max() > _STILL**2:
        moved = f"{math.degrees(math.sqrt(squares.max())):.1f} degrees RMS"
        cause = f"{SEGMENTS[np.argmax(squares)]} moved by {moved}"
        raise InputError(cause, remedy="Hold still, and call again.")
    residual = math.degrees(math.sqrt(squares.mean()))
    return mean, f"residual {residual:.2f} degrees RMS over {len(held)} samples"


def _heading(orientations: Array) -> float:
    """[rad] of the turn about z that is nearest to these rotations."""
    matrix = rotations.to_matrix(orientations).sum(axis=0)
    return math.atan2(matrix[1, 0] - matrix[0, 1], matrix[0, 0] + matrix[1, 1])
