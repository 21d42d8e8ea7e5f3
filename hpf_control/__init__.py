"""Controllers for any URDF, free of ROS and of any simulator."""

from hpf_control import presets
from hpf_control.balancing import BalancingController, BalancingParameters
from hpf_control.biped import Biped
from hpf_control.coupled_dynamics import CoupledDynamics
from hpf_control.feedback_laws import Gains
from hpf_control.robot import Contact, Robot
from hpf_control.standup import Partner, StandUpController, StandUpParameters, StandUpPlan
from hpf_control.task import TaskController
from hpf_control.trajectories import MinimumJerkPath
from hpf_control.types import Command, Operator, RobotState
from hpf_control.walking import WalkingController, WalkingParameters

__all__ = [
    "BalancingController",
    "BalancingParameters",
    "Biped",
    "Command",
    "Contact",
    "CoupledDynamics",
    "Gains",
    "MinimumJerkPath",
    "Operator",
    "Partner",
    "Robot",
    "RobotState",
    "StandUpController",
    "StandUpParameters",
    "StandUpPlan",
    "TaskController",
    "WalkingController",
    "WalkingParameters",
    "presets",
]
