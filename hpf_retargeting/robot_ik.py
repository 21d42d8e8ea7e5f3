"""The dynamical inverse kinematics, with what planted feet need of it."""

import math
from collections.abc import Sequence

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.kernels.algebra import norm, put, subtract, vector
from hpf_core.kernels.compiling import kernel
from hpf_kinematics import KinematicsParameters, Target
from hpf_kinematics.normal_equations import target_pose
from hpf_kinematics.tracker import Tracker
from hpf_model import Model
from hpf_retargeting.poses import POSE_SIZE

_SLIP = 1e-4  # [m] by which a firm target may be off
_CORRECTIONS = 4  # more steps at most, while one is off by more


class RobotIK(Tracker):
    """Its weights may change between samples. A row is a target's place in `targets`."""

    def __init__(
        self,
        model: Model,
        parameters: KinematicsParameters | None = None,
        *,
        targets: Sequence[Target],
        floating_base: bool = True,
        smoothing: float = 0.0,
    ) -> None:
        super().__init__(model, parameters, targets=targets, floating_base=floating_base)
        self.smoothing = smoothing  # [s] by which joints lag
        self.firm_weight = math.inf

    @property
    def targets(self) -> Records:
        """The targets as they stand, with their weights and goals."""
        return self._targets

    def orientation_weight(self, row: int) -> float:
        return float(self._targets["orientation_weight"][row])

    def set_orientation_weight(self, row: int, weight: float) -> None:
        """The cost of the target's squared angle [1/rad^2]."""
        self._targets["orientation_weight"][row] = weight

    def set_position_weight(self, row: int, weight: float) -> None:
        """The cost of the target's squared distance [1/m^2]."""
        self._targets["position_weight"][row] = weight

    def meet_positions_from(self, weight: float) -> None:
        """Targets with this position weight or more are firm: further steps correct their slip."""
        self.firm_weight = weight

    def copy_joints(self) -> None:
        """Follow each joint's own rotation, instead of each link's in the world."""
        self._pairwise = True

    def poses(self) -> Array:
        """Where the targets' frames are now: position and orientation, a row each."""
        poses = np.empty((len(self._targets), POSE_SIZE))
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
    """Checked against Pinocchio in test/retargeting/test_robot_ik.py."""
    for row in range(len(targets)):
        position, orientation = target_pose(bodies, targets[row])
        put(poses[row], position + orientation)


@kernel
def _firm_error(bodies: Records, targets: Records, firm_weight: float) -> float:
    """The farthest [m] that a firm target is off. Checked in test/retargeting/test_robot_ik.py."""
    error = 0.0
    for target in targets:
        if target.position_weight >= firm_weight:
            position, _ = target_pose(bodies, target)
            error = max(error, norm(subtract(vector(target.position), position)))
    return error
