"""A pose as a row of numbers, in the order of ROS's messages: x, y, z, then x, y, z, w."""

from hpf_core.arrays import Array

POSE_SIZE = 7
POSITION = slice(0, 3)
ORIENTATION = slice(3, POSE_SIZE)
POSE = slice(0, POSE_SIZE)


def pose_fields(row: Array) -> tuple[Array, Array]:
    """The fields of a Pose or a Transform, from a row that starts with a pose."""
    return row[POSITION], row[ORIENTATION]
