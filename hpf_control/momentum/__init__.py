"""Whole-body momentum control as a QP."""

from hpf_control.momentum.solver import (
    MomentumControl,
    MomentumParameters,
    Objective,
    check_balance,
)

__all__ = ["MomentumControl", "MomentumParameters", "Objective", "check_balance"]
