"""The dynamical inverse kinematics, with what planted feet need of it."""

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import norm, put, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_kinematics.normal_equations import target_pose
from hpf_kinematics.tracker import Tracker

_CORRECTIONS, _SLIP = 4, 1e-4  # more steps at most, while a firm target is this far [m] off


class RobotIK(Tracker):
    smoothing = 0.0  # [s] by which joints lag
    firm_weight = np.inf  # position targets from this weight on are met exactly

    @property
    def targets(self) -> Records:
        """Their weights may change between samples."""
        return self._targets

    def copy_joints(self) -> None:
        """Follow each joint's own rotation, instead of each link's in the world."""
        self._pairwise = True

    def poses(self) -> Array:
        """Where the targets' frames are now: position and orientation, a row each."""
        poses = np.empty((len(self._targets), 7))
        _write_poses(self._bodies, self._targets, poses)
        return poses

    def _advance(self, dt: float) -> None:
        self._damping = self._parameters.damping + self.smoothing / dt
        self._iterate(dt, pairwise=self._pairwise)
        for _ in range(_CORRECTIONS):
            if _firm_error(self._bodies, self._targets, self.firm_weight) < _SLIP:
                break
            self._iterate(dt, pairwise=False)


@kernel
def _write_poses(bodies: Records, targets: Records, poses: Array) -> None:
    for row in range(len(targets)):
        position, orientation = target_pose(bodies, targets[row])
        put(poses[row], position + orientation)


@kernel
def _firm_error(bodies: Records, targets: Records, firm_weight: float) -> float:
    error = 0.0
    for target in targets:
        if target.position_weight >= firm_weight:
            error = max(
                error, norm(subtract(vector(target.position), target_pose(bodies, target)[0]))
            )
    return error
