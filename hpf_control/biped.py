"""A humanoid's feet, limbs and standing posture, and headings on the floor."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hpf_control.robot import Contact, X, Y
from hpf_core.arrays import Array

LEFT, RIGHT = range(2)  # a side, as an index of feet and legs


@dataclass(frozen=True, kw_only=True)
class Biped:
    """What the controllers need to know of a humanoid, beside its URDF. Left comes first."""

    feet: tuple[Contact, Contact]
    standing: Mapping[str, float]  # with bent knees and level soles
    legs: tuple[tuple[str, ...], tuple[str, ...]]  # from the hip down
    arms: tuple[str, ...]
    neck: tuple[str, str, str]  # from the chest up, with perpendicular axes
    head: str


def opposite(side: int) -> int:
    return RIGHT if side == LEFT else LEFT


def leftwards(side: int) -> int:
    """The sign of y on that side of the body."""
    return 1 if side == LEFT else -1


def about_z(angle: float) -> Array:
    """The matrix of a turn by `angle` [rad] about the vertical."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


def heading_of(W_R_frame: Array) -> float:
    """The angle [rad] about the vertical from the world's x to the frame's."""
    return math.atan2(W_R_frame[Y, X], W_R_frame[X, X])
