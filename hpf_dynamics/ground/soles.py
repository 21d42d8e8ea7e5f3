"""Points under the feet, and how they move."""

import numpy as np

from hpf_core.arrays import Records
from hpf_core.kernels.algebra import (
    Vector,
    add,
    cross,
    put,
    quaternion,
    rotate,
    subtract,
    vector,
)
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import X, Y, Z
from hpf_model.anatomy import FEET, INDEX
from hpf_model.model import Model, with_ancestors

POINTS_A_FOOT = 6  # both edges of the heel, the ball and the toes
# Among a foot's points.
RIGHT_OF_HEEL, LEFT_OF_HEEL, RIGHT_OF_BALL, LEFT_OF_BALL = range(4)

POINT = np.dtype(
    [
        ("segment", np.int64),
        ("local", float, 3),
        # This instant, in world axes.
        ("position", float, 3),  # from the pelvis
        ("velocity", float, 3),
    ],
    align=True,
)

_SPEED_SPREAD = 0.9  # [m/s] that a foot seems to have as it lands; a swinging one has 2 to 5

# An average foot, in lengths from the ankle forward to the ball.
_HEEL_LENGTH = 0.32
_TOE_LENGTH = 0.5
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
    toe = foot.replace("Foot", "Toe")
    to_toe = with_ancestors(model, [toe])  # a foot may also carry a heel, or a sensor
    ball = next(
        joint.position for joint in model.joints if joint.parent == foot and joint.child in to_toe
    )
    heel = -_HEEL_LENGTH * ball[X]
    floor = ball[Z] - _BALL_HEIGHT * ball[X]
    half_width = _HALF_WIDTH * ball[X]
    for shape in model.links[foot].shapes:
        if shape.kind == "box" and not shape.orientation[:3].any():
            heel, _, floor = shape.position - np.array(shape.size) / 2
            half_width = shape.size[Y] / 2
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
def stillness(speed: float) -> float:
    """From 1 at rest, down to 0 as a point's speed over the ground [m/s] grows."""
    return 1.0 / (1.0 + (speed / _SPEED_SPREAD) ** 2) ** 3
