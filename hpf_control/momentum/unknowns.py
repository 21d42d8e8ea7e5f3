"""The QP's unknowns x = (d2s/dt2, f / m): joint accelerations, and contact wrenches per kilogram.

A plane's wrench is in its own axes. A point's force is in the world's, so its normal is vertical.
"""

import functools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hpf_control.least_squares import solve_definite
from hpf_control.robot import BASE, JOINTS, Contact, Robot, contact_jacobian
from hpf_core.arrays import Array

FORCE_X, FORCE_Y, FORCE_Z, MOMENT_X, MOMENT_Y, MOMENT_Z = range(6)  # the rows of a wrench


class Affine(NamedTuple):
    """The quantity `matrix` x + `offset`."""

    matrix: Array
    offset: Array

    def at(self, x: Array) -> Array:
        return self.matrix @ x + self.offset


class Layout:
    """The matrices that pick each part out of x. They change only when the contacts do."""

    def __init__(self, joint_count: int, contacts: tuple[Contact, ...]) -> None:
        sizes = [joint_count, *(contact.size for contact in contacts)]
        self.size = sum(sizes)
        joints, *wrenches = np.split(np.eye(self.size), np.cumsum(sizes)[:-1])
        self.joint_accelerations: Array = joints
        self.wrenches: dict[Contact, Array] = dict(zip(contacts, wrenches, strict=True))


_shared_layout = functools.lru_cache(maxsize=16)(Layout)


class Unknowns:
    """The robot's acceleration dv/dt and torques tau, as functions of x at its present state.

    The base's rows (b) and the joints' rows (s) of M dv/dt + h = B tau + J^T f give

        dv_b/dt = M_bb^-1 (J^T f - h - M_s d2s/dt2)_b
        tau = M_sb dv_b/dt - (J^T f - h - M_s d2s/dt2)_s

    where M_s is the joints' columns of M. So every x obeys the dynamics.
    """

    def __init__(
        self, robot: Robot, loads: Mapping[Contact, float], external: Array | float = 0.0
    ) -> None:
        """`loads` has each contact's greatest share of the weight. `external` is taken from h."""
        self.robot = robot
        self.loads = loads
        self.layout = _shared_layout(len(robot.model.dofs), tuple(loads))
        self.contact_jacobian, self.contact_drift = contact_jacobian(
            robot, loads, local_planes=True
        )

        mass_matrix = robot.mass_matrix
        from_joints = -mass_matrix[:, JOINTS]
        from_wrenches = robot.mass * self.contact_jacobian.T
        # The offset rides along as a last column, so that one solve serves both.
        forces = np.column_stack([from_joints, from_wrenches, external - robot.bias])
        base = solve_definite(mass_matrix[BASE, BASE], forces[BASE])
        torques = mass_matrix[JOINTS, BASE] @ base - forces[JOINTS]

        joints = self.layout.joint_accelerations
        base_matrix, base_offset = _split(base)
        self.acceleration = Affine(
            np.concatenate([base_matrix, joints]),
            np.concatenate([base_offset, np.zeros(len(joints))]),
        )
        self.torques = _split(torques)


def _split(augmented: Array) -> Affine:
    return Affine(matrix=augmented[:, :-1], offset=augmented[:, -1])
