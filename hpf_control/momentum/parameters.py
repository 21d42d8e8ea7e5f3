"""What a user may choose of the momentum QP."""

from dataclasses import dataclass
from typing import Literal

from hpf_core.parameters import Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class MomentumParameters(Parameters):
    solver: Literal["daqp", "osqp"] = parameter("daqp", "OSQP is slower where limits are active")
    friction: float = parameter(0.6, "Coefficient that the contact forces respect", above=0)
    sole_share: float = parameter(
        0.85, "Of a sole that the centre of pressure may use", above=0, at_most=1
    )
