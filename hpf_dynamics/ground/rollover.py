"""Where under a foot the pressure is likely to be, before the balance of moments has its say.

A foot rolls from its heel to its ball as the body passes over it (Hansen's roll-over shape). The
log odds of the heel against the ball are

    bias - a lean - b pace - c (load - 1),

so moving and bearing more both press the forefoot. A pad that is higher than its foot's lowest, or
moves over the ground, presses less.
"""

import math

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import Vector, add, dot, norm, put, scale, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y, Z
from hpf_dynamics.ground.belt import speed_over
from hpf_dynamics.ground.soles import (
    LEFT_OF_BALL,
    LEFT_OF_HEEL,
    POINTS_A_FOOT,
    RIGHT_OF_BALL,
    RIGHT_OF_HEEL,
    stillness,
)

FOOT = np.dtype(
    [
        # Where each of the sole's points presses, from the pelvis. Flesh is rounded at its edges.
        ("pads", float, (POINTS_A_FOOT, 3)),
        ("shares", float, POINTS_A_FOOT),  # of the foot's load, expected on each pad
        ("height", float),  # [m] of the lowest pad, from the pelvis
        ("speed", float),  # [m/s] of the slowest point over the ground
        ("lean", float),  # tangent of the angle by which the centre of mass is ahead of the foot
        ("pitch", float),  # sine of the angle by which the heel is raised
        ("borne", float),  # share of the body that the foot has just carried
        ("weight", float),  # how likely it is to be the one that bears; both add up to 1 at most
    ],
    align=True,
)

_HEEL_INSET = 0.13  # share of the way from the heel to the ball
_EDGE_INSET = 0.2  # share of the way across the sole
_LOWEST_BODY = 0.3  # [m] of the centre of mass above a foot, so that lying has a lean too
_HEEL_BIAS = 0.7
_ROLL_BY_LEAN = 6.3
_ROLL_BY_PACE = 1.6
_ROLL_BY_LOAD = 1.5
_MOST_ROLL = 30.0  # of the log odds, so that no load overflows them
_TOE_ODDS = 0.2  # against the ball
# [m] of height over which a pad's odds fall by e. Less would take a slope for a raised heel.
_SOFTNESS = 0.013


@kernel
def place_foot(foot: Records, points: Records, centre: Vector) -> None:
    """Write the `pads`, `height`, `lean` and `pitch`, from the foot's own `points`."""
    for index in range(POINTS_A_FOOT):
        position = vector(points[index].position)
        opposite = vector(points[index ^ 1].position)
        put(foot.pads[index], _between(position, opposite, _EDGE_INSET))
    for heel, ball in ((RIGHT_OF_HEEL, RIGHT_OF_BALL), (LEFT_OF_HEEL, LEFT_OF_BALL)):
        pad = _between(vector(foot.pads[heel]), vector(foot.pads[ball]), _HEEL_INSET)
        put(foot.pads[heel], pad)
    foot.height = math.inf
    for index in range(POINTS_A_FOOT):
        foot.height = min(foot.height, foot.pads[index, Z])
    _write_angles(foot, centre)


@kernel
def across(foot: Records) -> Vector:
    """From the heel's right pad to its left [m]."""
    return subtract(vector(foot.pads[LEFT_OF_HEEL]), vector(foot.pads[RIGHT_OF_HEEL]))


@kernel
def roll_over(foot: Records, points: Records, belt: Records, pace: float, load: float) -> None:
    """Write the `shares` and the `speed`. `load` is on both feet, in body weights."""
    roll = _ROLL_BY_LEAN * foot.lean + _ROLL_BY_PACE * pace + _ROLL_BY_LOAD * (load - 1.0)
    row_odds = (math.exp(min(max(_HEEL_BIAS - roll, -_MOST_ROLL), _MOST_ROLL)), 1.0, _TOE_ODDS)
    foot.speed = math.inf
    total = 0.0
    for index in range(POINTS_A_FOOT):
        speed = speed_over(belt, points[index])
        low = math.exp((foot.height - foot.pads[index, Z]) / _SOFTNESS)
        foot.shares[index] = row_odds[index // 2] * low * stillness(speed)
        foot.speed = min(foot.speed, speed)
        total += foot.shares[index]
    for index in range(POINTS_A_FOOT):
        foot.shares[index] /= total


@kernel
def _write_angles(foot: Records, centre: Vector) -> None:
    heel = _between(vector(foot.pads[RIGHT_OF_HEEL]), vector(foot.pads[LEFT_OF_HEEL]), 0.5)
    ball = _between(vector(foot.pads[RIGHT_OF_BALL]), vector(foot.pads[LEFT_OF_BALL]), 0.5)
    foot.pitch = (heel[Z] - ball[Z]) / norm(subtract(heel, ball))
    leftward = across(foot)
    # Not from heel to ball, which points backwards as a runner's foot leaves the ground.
    forward = scale(1.0 / norm(leftward), (leftward[Y], -leftward[X], 0.0))
    to_body = subtract(centre, _between(heel, ball, 0.5))
    foot.lean = dot(to_body, forward) / max(to_body[Z], _LOWEST_BODY)


@kernel
def _between(start: Vector, end: Vector, share: float) -> Vector:
    return add(start, scale(share, subtract(end, start)))
