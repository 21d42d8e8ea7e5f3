"""A frame turns to an orientation, and rests there."""

from dataclasses import dataclass

from hpf_control.momentum.tasks.task import acceleration_error
from hpf_control.momentum.unknowns import Affine, Unknowns
from hpf_control.robot import ANGULAR, Contact, orientation_error
from hpf_control.spring import Spring
from hpf_core.arrays import Array


@dataclass(eq=False, slots=True)
class OrientationTask:
    """J dv/dt + (dJ/dt) v = -K log(R R_goal^T) - D J v, for the angular rows J, in world axes."""

    frame: Contact
    W_R_goal: Array
    spring: Spring  # K [1/s^2] and D [1/s]
    weight: float  # [s^2/rad]

    def error(self, unknowns: Unknowns) -> Affine:
        robot = unknowns.robot
        _, W_R_frame = robot.pose(self.frame)
        jacobian, drift = robot.jacobian(self.frame)
        spin = jacobian[ANGULAR] @ robot.velocity
        wanted = -self.spring.pull(orientation_error(W_R_frame, self.W_R_goal), spin)
        return acceleration_error(unknowns, jacobian[ANGULAR], wanted - drift[ANGULAR], self.weight)
