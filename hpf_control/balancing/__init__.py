"""Balance on two feet or one, and copy the operator as far as balance allows (thesis ch. 10)."""

from hpf_control.balancing.controller import BalancingController, BalancingParameters
from hpf_control.balancing.stance import Support

__all__ = ["BalancingController", "BalancingParameters", "Support"]
