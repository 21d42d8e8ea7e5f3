"""Quaternions (xyzw) in arrays of any leading shape.

SciPy's `Rotation` takes one leading axis before version 1.17, and a recording has two.
"""

import numpy as np
from numpy.typing import ArrayLike

from hpf_core.arrays import Array, frozen

IDENTITY = frozen([0.0, 0.0, 0.0, 1.0])

_TINY = 1e-300  # a divisor in place of zero
_OPPOSITE = 1e-9  # two unit vectors whose sum is shorter point opposite ways


def compose(A_q_B: Array, B_q_C: Array) -> Array:
    """A_q_C = A_q_B * B_q_C."""
    ax, ay, az, aw = (A_q_B[..., index] for index in range(4))
    bx, by, bz, bw = (B_q_C[..., index] for index in range(4))
    return np.stack(
        [
            aw * bx + ax * bw + ay * bz - az * by,
            aw * by - ax * bz + ay * bw + az * bx,
            aw * bz + ax * by - ay * bx + az * bw,
            aw * bw - ax * bx - ay * by - az * bz,
        ],
        axis=-1,
    )


def inverse(A_q_B: Array) -> Array:
    """B_q_A."""
    return A_q_B * np.array([-1.0, -1.0, -1.0, 1.0])


def normalised(values: Array) -> Array:
    """Each vector or quaternion scaled to unit length."""
    return values / np.linalg.norm(values, axis=-1, keepdims=True)


def to_matrix(A_q_B: Array) -> Array:
    """A_R_B, shape (..., 3, 3)."""
    x, y, z, w = (A_q_B[..., index] for index in range(4))
    matrix = np.empty((*x.shape, 3, 3))
    matrix[..., 0, 0] = 0.5 - y * y - z * z
    matrix[..., 1, 1] = 0.5 - x * x - z * z
    matrix[..., 2, 2] = 0.5 - x * x - y * y
    matrix[..., 0, 1], matrix[..., 1, 0] = x * y - z * w, x * y + z * w
    matrix[..., 0, 2], matrix[..., 2, 0] = x * z + y * w, x * z - y * w
    matrix[..., 1, 2], matrix[..., 2, 1] = y * z - x * w, y * z + x * w
    return 2.0 * matrix


def rotate(A_q_B: Array, B_v: ArrayLike) -> Array:
    """A_v = A_R_B B_v."""
    return np.einsum("...ij,...j->...i", to_matrix(A_q_B), np.asarray(B_v, dtype=float))


def rotate_wrench(A_q_B: Array, B_wrench: Array) -> Array:
    """A wrench's force and moment in A's axes. The point that it is taken about stays."""
    parts = rotate(A_q_B[..., None, :], B_wrench.reshape(*B_wrench.shape[:-1], 2, 3))
    return parts.reshape(*parts.shape[:-2], 6)


def exp(rotation: ArrayLike) -> Array:
    """The quaternion of a rotation vector [rad]."""
    vector = np.asarray(rotation, dtype=float)
    half = 0.5 * np.linalg.norm(vector, axis=-1, keepdims=True)
    return np.concatenate([0.5 * np.sinc(half / np.pi) * vector, np.cos(half)], axis=-1)


def log(q: Array) -> Array:
    """The shortest rotation vector [rad] of a quaternion."""
    xyz, w = q[..., :3], q[..., 3:]
    sine = np.linalg.norm(xyz, axis=-1, keepdims=True)
    angle = 2.0 * np.arctan2(sine, np.abs(w))
    return xyz * np.copysign(angle / np.maximum(sine, _TINY), w)


def difference(W_q_goal: Array, W_q_B: Array) -> Array:
    """log(W_R_goal W_R_B^T): the rotation [rad], in world axes, that takes B to the goal."""
    return log(compose(W_q_goal, inverse(W_q_B)))


def from_rpy(rpy: ArrayLike) -> Array:
    """The quaternion of URDF's roll, pitch and yaw [rad]: Rz(yaw) Ry(pitch) Rx(roll)."""
    half = np.asarray(rpy, dtype=float) / 2
    cr, cp, cy = np.cos(half).tolist()
    sr, sp, sy = np.sin(half).tolist()
    return np.array(
        [
            sr * cp * cy - cr * sp * sy,
            cr * sp * cy + sr * cp * sy,
            cr * cp * sy - sr * sp * cy,
            cr * cp * cy + sr * sp * sy,
        ]
    )


def between(start: Array, end: Array) -> Array:
    """The smallest rotation that turns the direction `start` into `end`."""
    start, end = np.broadcast_arrays(normalised(start), normalised(end))
    halfway = start + end
    # Between opposite directions, any perpendicular one is halfway.
    opposite = np.linalg.norm(halfway, axis=-1, keepdims=True) < _OPPOSITE
    least_aligned_axis = np.eye(3)[np.argmin(np.abs(start), axis=-1)]
    halfway = np.where(opposite, np.cross(start, least_aligned_axis), halfway)
    cosine = np.sum(start * halfway, axis=-1, keepdims=True)
    return normalised(np.concatenate([np.cross(start, halfway), cosine], axis=-1))
