"""The file given to --config."""

from dataclasses import dataclass

from hpf_core.parameters import Parameters, parameter
from hpf_dynamics import DynamicsParameters
from hpf_ergonomics.parameters import ErgonomicsParameters
from hpf_kinematics import KinematicsParameters
from hpf_retargeting import RetargetingParameters
from hpf_wearables import FilterParameters


@dataclass(frozen=True, kw_only=True)
class Config(Parameters):
    """A section for each algorithm."""

    filter: FilterParameters = parameter(FilterParameters())
    kinematics: KinematicsParameters = parameter(KinematicsParameters())
    dynamics: DynamicsParameters = parameter(DynamicsParameters())
    ergonomics: ErgonomicsParameters = parameter(ErgonomicsParameters())
    retargeting: RetargetingParameters = parameter(RetargetingParameters())
