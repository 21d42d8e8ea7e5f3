"""The whole body's momentum balance, which is linear in the segments' inertial parameters.

    Y p = dh/dt - m g = the sum of the external wrenches

Wrenches are in world axes and about the pelvis. For each segment, p has ten numbers in its own
frame and in Pinocchio's order: the mass, the mass times the centre, and the inertia about the
origin (xx, xy, yy, xz, yz, zz).
"""

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_model.anatomy import INDEX
from hpf_model.bodies import Masses
from hpf_wearables.samples import Motion

_UPWARD_GRAVITY = np.array([0.0, 0.0, GRAVITY])
_ROWS, _COLUMNS = (0, 0, 1, 0, 1, 2), (0, 1, 1, 2, 2, 2)
_UNIT_INERTIAS = np.zeros((6, 3, 3))
_UNIT_INERTIAS[range(6), _ROWS, _COLUMNS] = _UNIT_INERTIAS[range(6), _COLUMNS, _ROWS] = 1.0


def inertial_parameters(masses: Masses) -> Array:
    """(230,): p, for a body of 1 kg."""
    shares = np.array([mass.share for mass in masses.values()])
    centres = np.array([mass.centre for mass in masses.values()])
    gyrations = np.array([mass.gyration for mass in masses.values()])
    diagonals = gyrations + np.sum(centres**2, axis=1, keepdims=True)
    inertias = diagonals[:, :, None] * np.eye(3) - centres[:, :, None] * centres[:, None, :]
    per_mass = np.column_stack([np.ones(len(shares)), centres, inertias[:, _ROWS, _COLUMNS]])
    return np.ravel(shares[:, None] * per_mass)


def regressor(motion: Motion) -> Array:
    """(frames, 6, 230): Y."""
    assert motion.linear_accelerations is not None
    assert motion.angular_accelerations is not None
    assert motion.angular_velocities is not None
    # Below, an array is (frames, segments, parameters, xyz).
    proper = (motion.linear_accelerations + _UPWARD_GRAVITY)[:, :, None]
    spin = motion.angular_velocities[:, :, None]
    spinning_up = motion.angular_accelerations[:, :, None]
    origins = (motion.positions - motion.positions[:, [INDEX["Pelvis"]]])[:, :, None]
    axes = rotations.to_matrix(motion.orientations).swapaxes(-1, -2)

    def times_unit_inertias(world: Array) -> Array:
        local = np.sum(axes * world, axis=-1)
        return np.tensordot(local, _UNIT_INERTIAS, (-1, -1)) @ axes

    swinging = np.cross(spinning_up, axes) + np.cross(spin, np.cross(spin, axes))
    turning = times_unit_inertias(spinning_up) + np.cross(spin, times_unit_inertias(spin))
    forces = np.concatenate([proper, swinging, np.zeros_like(turning)], axis=2)
    moments = np.concatenate([np.zeros_like(proper), np.cross(axes, proper), turning], axis=2)
    wrenches = np.concatenate([forces, moments + np.cross(origins, forces)], axis=-1)
    return wrenches.reshape(len(motion), -1, 6).swapaxes(1, 2)
