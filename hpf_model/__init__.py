"""The human model, any other URDF, and the errors that hpf raises."""

from hpf_core.errors import HpfError, InputError, SolverError
from hpf_model.anatomy import JOINTS, SEGMENTS
from hpf_model.human import human_model
from hpf_model.model import Model
from hpf_model.skeleton import Skeleton
from hpf_model.urdf import load_model, parse_model

__all__ = [
    "JOINTS",
    "SEGMENTS",
    "HpfError",
    "InputError",
    "Model",
    "Skeleton",
    "SolverError",
    "human_model",
    "load_model",
    "parse_model",
]
