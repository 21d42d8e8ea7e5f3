"""A person's motion on any robot."""

from hpf_retargeting.retargeter import Retargeter, RetargetingParameters, RobotReference
from hpf_retargeting.robot_map import RobotMap, load_robot

__all__ = ["Retargeter", "RetargetingParameters", "RobotMap", "RobotReference", "load_robot"]
