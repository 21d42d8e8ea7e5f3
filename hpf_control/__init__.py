"""Controllers for any URDF, free of ROS and of any simulator."""

from hpf_control.coupled import CoupledDynamics
from hpf_control.laws import Gains
from hpf_control.robot import Contact, Robot
from hpf_control.standup import StandUpController, StandUpPlan
from hpf_control.task import TaskController
from hpf_control.trajectories import MinimumJerkPath
from hpf_control.types import Command, RobotState

__all__ = [
    "Command",
    "Contact",
    "CoupledDynamics",
    "Gains",
    "MinimumJerkPath",
    "Robot",
    "RobotState",
    "StandUpController",
    "StandUpPlan",
    "TaskController",
]
