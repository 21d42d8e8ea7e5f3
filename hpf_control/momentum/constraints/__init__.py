"""What the robot must respect. A new limit is a file here, and a line in the solver's list."""

from hpf_control.momentum.constraints.centre_of_pressure import CentreOfPressure
from hpf_control.momentum.constraints.constraint import Constraint
from hpf_control.momentum.constraints.friction_cone import FrictionCone
from hpf_control.momentum.constraints.joint_limits import JointLimits
from hpf_control.momentum.constraints.normal_force import NormalForce
from hpf_control.momentum.constraints.torque_limits import TorqueLimits

__all__ = [
    "CentreOfPressure",
    "Constraint",
    "FrictionCone",
    "JointLimits",
    "NormalForce",
    "TorqueLimits",
]
