"""The parameters of the nodes on a robot's side."""

from dataclasses import dataclass

from hpf_model.parameters import Parameters, parameter
from hpf_retargeting import RetargetingParameters

ROBOT = "robot"  # its namespace


@dataclass(frozen=True, kw_only=True)
class RetargetingSettings(Parameters):
    robot: str = parameter("icub", "A name, or a URDF")
    urdf: str | None = parameter(None, "The model of a robot that is given by name")
    map: str | None = parameter(None, "Pairs of segments and links; by default the robot's own")
    person: str = parameter("human", "The namespace of the person to follow")
    retargeting: RetargetingParameters = parameter(RetargetingParameters())
