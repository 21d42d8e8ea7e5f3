"""A pose is a row of seven: a position [m], then an orientation (xyzw)."""

from hpf_core.arrays import Array
from hpf_core.kernels.algebra import Quaternion, Vector, add, put, quaternion, rotate, vector
from hpf_core.kernels.compiling import kernel
from hpf_model.anatomy import INDEX

POSE_SIZE = 7
POSITION = slice(0, 3)
HORIZONTAL = slice(0, 2)
ORIENTATION = slice(3, 7)
PELVIS = INDEX["Pelvis"]  # the row among a person's poses


@kernel
def orientation_of(pose: Array) -> Quaternion:
    return quaternion(pose[3:])


@kernel
def put_orientation(pose: Array, orientation: Quaternion) -> None:
    put(pose[3:], orientation)


@kernel
def point_of(pose: Array, local: Vector) -> Vector:
    """W_p = W_p_B + W_R_B B_p. Checked against SciPy in test/retargeting/test_poses.py."""
    return add(vector(pose), rotate(orientation_of(pose), local))
