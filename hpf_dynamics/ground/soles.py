"""Points under the feet, and how likely each is to be on the ground."""

import math

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import (
    Vector,
    add,
    cross,
    norm,
    put,
    quaternion,
    rotate,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_model.anatomy import FEET, INDEX
from hpf_model.model import Model

POINTS_A_FOOT = 6  # both edges of the heel, the ball and the toes

POINT = np.dtype(
    [
        ("segment", np.int64),
        ("local", float, 3),
        # This instant, in world axes.
        ("position", float, 3),  # from the pelvis
        ("velocity", float, 3),
        ("weight", float),  # from 0, off the ground, to 1
    ],
    align=True,
)

_HEIGHT_SPREAD = 0.03  # [m]: what a suit and a rigid sole get wrong in a point's height
_SPEED_SPREAD = 0.6  # [m/s]: the same for its speed over the ground; a swinging foot has 2 to 5
_ON_A_STEP = 0.003  # the weight of a point that is still, but high
_BELT_TIME = 0.1  # [s] in which the ground's velocity follows the stance foot's


def sole_points(model: Model) -> Records:
    """From the foot's box where the model has one, and else from average proportions."""
    points = []
    for foot in FEET:
        toe = foot.replace("Foot", "Toe")
        ball = next(
            joint.position
            for joint in model.joints
            if joint.parent == foot and joint.position.any()
        )
        heel, floor, half_width = -0.32 * ball[0], ball[2] - 0.1 * ball[0], 0.3 * ball[0]
        for shape in model.links[foot].shapes:
            if shape.kind == "box" and not shape.orientation[:3].any():
                heel, _, floor = shape.position - np.array(shape.size) / 2
                half_width = shape.size[1] / 2
        rows = ((foot, heel, 0.0), (foot, ball[0], 0.0), (toe, 0.35 * ball[0], ball[2]))
        points += [
            (INDEX[link], (x, side * half_width, floor - origin))
            for link, x, origin in rows
            for side in (-1, 1)
        ]
    records = np.zeros(len(points), POINT)
    records["segment"], records["local"] = zip(*points, strict=True)
    return records


@kernel
def place_points(
    points: Records, bodies: Records, segments: Records, base_velocity: Vector
) -> None:
    for point in points:
        segment = segments[point.segment]
        lever = rotate(quaternion(bodies[segment.body].orientation), vector(point.local))
        put(point.position, add(vector(segment.origin), lever))
        velocity = add(base_velocity, cross(vector(segment.angular_velocity), lever))
        while segment.parent >= 0:
            parent = segments[segment.parent]
            bone = subtract(vector(segment.origin), vector(parent.origin))
            velocity, segment = add(velocity, cross(vector(parent.angular_velocity), bone)), parent
        put(point.velocity, velocity)


@kernel
def weigh_points(points: Records, ground_velocity: Array, dt: float) -> None:
    """A point on the ground is about as low as the lowest, and moves with the ground.

    Neither a floor nor a still world is assumed, so treadmills, slopes and drift do no harm.
    """
    lowest = points[0]
    for point in points:
        lowest = point if point.position[2] < lowest.position[2] else lowest
    if math.isinf(dt):
        put(ground_velocity, (lowest.velocity[0], lowest.velocity[1], 0.0))
    largest = 0.0
    for point in points:
        height = (point.position[2] - lowest.position[2]) / _HEIGHT_SPREAD
        speed = norm(subtract(vector(point.velocity), vector(ground_velocity))) / _SPEED_SPREAD
        still = 1.0 / (1.0 + speed**2) ** 3
        point.weight = still * (
            math.exp(-0.5 * height**2) + _ON_A_STEP * math.exp(-((3 * speed) ** 2))
        )
        largest = max(largest, point.weight)
    for point in points:
        point.weight /= largest


@kernel
def follow_ground(ground_velocity: Array, loaded_velocity: Vector, load: float, dt: float) -> None:
    """Move the ground's velocity towards that of the points which bear `load` body weights."""
    share = min(load, 1.0) * (1.0 - math.exp(-dt / _BELT_TIME))
    for axis in range(2):
        ground_velocity[axis] += share * (loaded_velocity[axis] - ground_velocity[axis])
