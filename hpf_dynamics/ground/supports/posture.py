"""What a pose says of its supports. Points are taken from the pelvis, in world axes."""

import math

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import Vector, add, norm, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y, Z
from hpf_dynamics.segments import FOOT_SEGMENTS, LEFT, RIGHT
from hpf_model.anatomy import INDEX

THIGHS = (INDEX["LeftUpperLeg"], INDEX["RightUpperLeg"])
SHANKS = (INDEX["LeftLowerLeg"], INDEX["RightLowerLeg"])
_NECK = INDEX["Neck"]

_BUTTOCKS = 0.1  # leg lengths from the pelvis down to a seat
_SEATED_THIGH = math.radians(35)  # from hanging straight down, at least
_RECLINED_TRUNK = math.radians(20)  # backwards from upright, at least


@kernel
def leg_length(segments: Records) -> float:
    """[m] from the hip to the ankle."""
    shank = subtract(
        vector(segments[FOOT_SEGMENTS[LEFT]].origin), vector(segments[SHANKS[LEFT]].origin)
    )
    return norm(_thigh(segments, LEFT)) + norm(shank)


@kernel
def floor_height(segments: Records, sole_points: Records) -> float:
    """[m] of the lowest heel or ball, or of the buttocks. A suit only guesses at the toes."""
    floor = -_BUTTOCKS * leg_length(segments)
    for point in sole_points:
        if point.segment in FOOT_SEGMENTS:
            floor = min(floor, point.position[Z])
    return floor


@kernel
def thighs_raised(segments: Records) -> bool:
    """Whether both are far enough from the vertical for a seat."""
    for side in (LEFT, RIGHT):
        thigh = _thigh(segments, side)
        if -thigh[Z] > math.cos(_SEATED_THIGH) * norm(thigh):
            return False
    return True


@kernel
def reclined(segments: Records) -> bool:
    """Whether the trunk leans away from the knees by more than people hold without a backrest."""
    x, y, _ = add(_thigh(segments, LEFT), _thigh(segments, RIGHT))
    heading = math.atan2(y, x)
    trunk = vector(segments[_NECK].origin)
    forwards = trunk[X] * math.cos(heading) + trunk[Y] * math.sin(heading)
    return forwards < -math.sin(_RECLINED_TRUNK) * norm(trunk)


@kernel
def _thigh(segments: Records, side: int) -> Vector:
    return subtract(vector(segments[SHANKS[side]].origin), vector(segments[THIGHS[side]].origin))
