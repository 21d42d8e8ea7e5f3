"""The joints accelerate as a posture asks."""

from dataclasses import dataclass

from hpf_control.momentum.unknowns import Affine, Unknowns
from hpf_core.arrays import Array


@dataclass(eq=False, slots=True)
class PostureTask:
    """d2s/dt2 = accelerations. It settles the motion that the other tasks leave free."""

    accelerations: Array  # [rad/s^2]
    weights: Array  # [s^2/rad], for each joint

    def error(self, unknowns: Unknowns) -> Affine:
        matrix = self.weights[:, None] * unknowns.layout.joint_accelerations
        return Affine(matrix, -self.weights * self.accelerations)
