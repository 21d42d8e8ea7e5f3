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
from hpf_core.kernels.spatial import X, Y, Z
from hpf_model.anatomy import FEET, INDEX
from hpf_model.model import Model

POINTS_A_FOOT = 6  # both edges of the heel, the ball and the toes
# Among a foot's points.
RIGHT_OF_HEEL, LEFT_OF_HEEL, RIGHT_OF_BALL = range(3)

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
_STEP_STILLNESS = 3.0  # how many times stiller such a point must be
_BELT_TIME = 0.1  # [s] in which the ground's velocity follows the stance foot's

# An average foot, in lengths from the ankle forward to the ball.
_HEEL_LENGTH = 0.32
_TOE_LENGTH = 0.35
_HALF_WIDTH = 0.3
_BALL_HEIGHT = 0.1


def sole_points(model: Model) -> Records:
    """The left foot's points, then the right's."""
    points = [point for foot in FEET for point in _foot_points(model, foot)]
    records = np.zeros(len(points), POINT)
    records["segment"], records["local"] = zip(*points, strict=True)
    return records


def _foot_points(model: Model, foot: str) -> list[tuple[int, Vector]]:
    """From the foot's box where the model has one, and else from average proportions."""
    ball = next(
        joint.position for joint in model.joints if joint.parent == foot and joint.position.any()
    )
    heel = -_HEEL_LENGTH * ball[X]
    floor = ball[Z] - _BALL_HEIGHT * ball[X]
    half_width = _HALF_WIDTH * ball[X]
    for shape in model.links[foot].shapes:
        if shape.kind == "box" and not shape.orientation[:3].any():
            heel, _, floor = shape.position - np.array(shape.size) / 2
            half_width = shape.size[Y] / 2
    toe = foot.replace("Foot", "Toe")
    rows = (
        (foot, heel, floor),
        (foot, ball[X], floor),
        (toe, _TOE_LENGTH * ball[X], floor - ball[Z]),
    )
    return [(INDEX[link], (x, y, z)) for link, x, z in rows for y in (-half_width, half_width)]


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
            velocity = add(velocity, cross(vector(parent.angular_velocity), bone))
            segment = parent
        put(point.velocity, velocity)


@kernel
def weigh_points(points: Records, ground_velocity: Array, dt: float) -> None:
    """A point on the ground is about as low as the lowest, and moves with the ground.

    Neither a floor nor a still world is assumed, so treadmills, slopes and drift do no harm.
    """
    lowest = points[0]
    for point in points:
        lowest = point if point.position[Z] < lowest.position[Z] else lowest
    if math.isinf(dt):
        put(ground_velocity, (lowest.velocity[X], lowest.velocity[Y], 0.0))
    largest = 0.0
    for point in points:
        height = (point.position[Z] - lowest.position[Z]) / _HEIGHT_SPREAD
        speed = norm(subtract(vector(point.velocity), vector(ground_velocity))) / _SPEED_SPREAD
        still = 1.0 / (1.0 + speed**2) ** 3
        on_the_floor = math.exp(-0.5 * height**2)
        on_a_step = _ON_A_STEP * math.exp(-((_STEP_STILLNESS * speed) ** 2))
        point.weight = still * (on_the_floor + on_a_step)
        largest = max(largest, point.weight)
    for point in points:
        point.weight /= largest


@kernel
def follow_ground(ground_velocity: Array, loaded_velocity: Vector, load: float, dt: float) -> None:
    """Move the ground's velocity towards that of the points which bear `load` body weights."""
    share = min(load, 1.0) * (1.0 - math.exp(-dt / _BELT_TIME))
    for axis in (X, Y):
        ground_velocity[axis] += share * (loaded_velocity[axis] - ground_velocity[axis])
