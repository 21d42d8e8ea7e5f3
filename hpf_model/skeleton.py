"""A person's dimensions: joint centres, and the landmarks that end each chain."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hpf_core import rotations
from hpf_core.arrays import Array, frozen
from hpf_core.errors import InputError
from hpf_model.anatomy import ANATOMY, INDEX, PARENTS, SEGMENTS, SIDES

# Proportions of an Xsens-style skeleton, as shares of the height. Left mirrors right.
_OFFSETS = {
    "Pelvis": (0, 0, 0),
    "L5": (0, 0, 0.059),
    "L3": (0, 0, 0.063),
    "T12": (0, 0, 0.057),
    "T8": (0, 0, 0.057),
    "Neck": (0, 0, 0.081),
    "Head": (0, 0, 0.053),
    "RightShoulder": (0, -0.018, 0.045),
    "RightUpperArm": (0, -0.084, 0),
    "RightForeArm": (0, -0.172, 0),
    "RightHand": (0, -0.141, 0),
    "RightUpperLeg": (0, -0.048, 0),
    "RightLowerLeg": (0, 0, -0.243),
    "RightFoot": (0, 0, -0.238),
    "RightToe": (0.088, 0, -0.040),
}
# Xsens' name of each landmark, its segment, and where it is as a share of the height.
LANDMARKS = {"pTopOfHead": ("Head", (0.0, 0.0, 0.100))} | {
    name.format(side): (segment.format(side), (x, sign * y, z))
    for side, sign in zip(SIDES, (-1, 1), strict=True)
    for name, segment, (x, y, z) in (
        ("p{}TopOfHand", "{}Hand", (0.0, 0.104, 0.0)),
        ("p{}HeelFoot", "{}Foot", (-0.028, 0.0, -0.049)),
        ("p{}Toe", "{}Toe", (0.038, 0.0, -0.009)),
    )
}
_LEAST_HEIGHT = 0.5  # [m]
_GREATEST_HEIGHT = 2.6  # [m]
_Z = 2
_PARENTS_OR_SELF = np.maximum(PARENTS, 0)  # the pelvis is its own, so its offset is zero


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Lengths [m] in the T-pose, where every segment frame is parallel to the world."""

    offsets: Array  # (23, 3): each segment's origin in its parent's frame
    landmarks: Mapping[str, Array]  # each of LANDMARKS, in its segment's frame

    @classmethod
    def from_height(cls, height: float) -> "Skeleton":
        """A person of average proportions, `height` [m] tall."""
        _check_height(height)
        shares = np.array([_average_offset(segment) for segment in SEGMENTS])
        return cls.from_offsets(height * shares)

    @classmethod
    def from_offsets(
        cls, offsets: Array, landmarks: Mapping[str, ArrayLike] | None = None
    ) -> "Skeleton":
        """Measured joint centres. Landmarks that are not given follow average proportions."""
        shares = {name: np.array(share) for name, (_, share) in LANDMARKS.items()}
        ankle_to_skull_share = 1 - shares["pTopOfHead"][_Z] + shares["pLeftHeelFoot"][_Z]
        height = _ankle_to_skull(offsets) / ankle_to_skull_share
        _check_height(height)
        given = landmarks or {}
        points = {name: frozen(given.get(name, height * share)) for name, share in shares.items()}
        return cls(frozen(offsets), points)

    @classmethod
    def from_t_pose(
        cls, origins: ArrayLike, landmarks: Mapping[str, ArrayLike] | None = None
    ) -> "Skeleton":
        """From each segment's origin in the T-pose."""
        points = np.asarray(origins, dtype=float)
        given = landmarks or {}
        if not np.isfinite(np.array([*points, *given.values()])).all():
            raise InputError("the skeleton is NaN or infinite")
        return cls.from_offsets(points - points[_PARENTS_OR_SELF], landmarks)

    @classmethod
    def from_pose(cls, positions: Array, orientations: Array) -> "Skeleton":
        """From the segments in one pose, or the median of many: R_parent^T (p - p_parent)."""
        parent_q_W = rotations.inverse(orientations[..., _PARENTS_OR_SELF, :])
        offsets = rotations.rotate(parent_q_W, positions - positions[..., _PARENTS_OR_SELF, :])
        return cls.from_offsets(np.median(offsets.reshape(-1, len(SEGMENTS), 3), axis=0))

    @classmethod
    def from_points(cls, points: Mapping[str, Mapping[str, Array]]) -> "Skeleton":
        """From Xsens' named points, by segment."""
        offsets = np.zeros((len(SEGMENTS), 3))
        for index, segment in enumerate(ANATOMY[1:], start=1):
            named = points.get(segment.parent, {})
            # MVNX 4 calls the clavicle's joint after T4 instead of C7.
            offset = named.get(segment.joint, named.get(segment.joint.replace("C7S", "T4S")))
            if offset is None:
                raise InputError(f"segment {segment.parent} has no point {segment.joint}")
            offsets[index] = offset
        landmarks = {
            name: points[segment][name]
            for name, (segment, _) in LANDMARKS.items()
            if name in points.get(segment, {})
        }
        return cls.from_offsets(offsets, landmarks)

    def offset(self, segment: str) -> Array:
        """The origin of `segment` in its parent's frame."""
        return self.offsets[INDEX[segment]]

    @property
    def height(self) -> float:
        """From the sole to the top of the head."""
        ends = self.landmarks["pTopOfHead"] - self.landmarks["pLeftHeelFoot"]
        return _ankle_to_skull(self.offsets) + float(ends[_Z])

    @property
    def t_pose(self) -> Array:
        """(23, 3): each segment's origin, with the pelvis above the world's and soles at z = 0."""
        origins = _origins(self.offsets)
        sole = origins[INDEX["LeftFoot"], _Z] + self.landmarks["pLeftHeelFoot"][_Z]
        return origins - np.array([0.0, 0.0, sole])


def _average_offset(segment: str) -> Array:
    """As shares of the height."""
    x, y, z = _OFFSETS[segment.replace("Left", "Right")]
    return np.array([x, -y if segment.startswith("Left") else y, z])


def _origins(offsets: Array) -> Array:
    origins = np.zeros_like(offsets)
    for index in range(1, len(SEGMENTS)):
        origins[index] = origins[PARENTS[index]] + offsets[index]
    return origins


def _ankle_to_skull(offsets: Array) -> float:
    origins = _origins(offsets)
    return float(origins[INDEX["Head"], _Z] - origins[INDEX["LeftFoot"], _Z])


def _check_height(height: float) -> None:
    if not _LEAST_HEIGHT <= height <= _GREATEST_HEIGHT:
        raise InputError(
            f"a height of {height:.4g} m is not a person's",
            remedy="Lengths are in metres, as in 1.75, and z is up.",
        )
