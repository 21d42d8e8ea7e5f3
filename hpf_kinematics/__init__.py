"""Inverse kinematics: from the poses of frames to the joint angles of any URDF."""

from hpf_kinematics.solvers import DynamicalIK, PairwiseIK, WholeBodyIK
from hpf_kinematics.types import CoupledLimit, KinematicsParameters, KinematicState, Target

__all__ = [
    "CoupledLimit",
    "DynamicalIK",
    "KinematicState",
    "KinematicsParameters",
    "PairwiseIK",
    "Target",
    "WholeBodyIK",
]
