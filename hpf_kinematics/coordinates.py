"""Where each number sits in a configuration, and in a velocity or a step.

    configuration:  base position (3), base quaternion (4), a coordinate for each joint
    velocity:       base translation (3), base rotation (3), a column for each joint

Body 0 is the base, and each joint moves one further body.
"""

from hpf_core.kernels.compiling import kernel

BASE_ORIENTATION = 3  # where it starts
BASE_COORDINATES = 7
BASE_COLUMNS = 6


@kernel
def joint_of(body: int) -> int:
    """The place in `dof_names` of the joint that moves a body."""
    return body - 1


@kernel
def coordinate_of(body: int) -> int:
    """That joint's place in a configuration."""
    return BASE_COORDINATES + joint_of(body)


@kernel
def column_of(body: int) -> int:
    """That joint's place in a velocity. The base has the last of its own six."""
    return BASE_COLUMNS + joint_of(body)


@kernel
def body_of(column: int) -> int:
    """The body that a column moves."""
    return max(column - BASE_COLUMNS + 1, 0)
