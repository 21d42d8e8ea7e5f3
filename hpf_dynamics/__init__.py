"""Inverse dynamics: joint torques and external wrenches from motion and measured forces."""

from hpf_dynamics.estimator import DynamicsEstimator
from hpf_dynamics.forces.alignment import read_forces
from hpf_dynamics.types import DynamicsParameters, DynamicsSample, DynamicState

__all__ = [
    "DynamicState",
    "DynamicsEstimator",
    "DynamicsParameters",
    "DynamicsSample",
    "read_forces",
]
