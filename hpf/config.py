"""The file given to --config."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hpf.paths import PathOrText, as_path
from hpf_core.parameters import Parameters, parameter
from hpf_core.yaml_file import load_parameters
from hpf_dynamics import DynamicsParameters
from hpf_ergonomics.parameters import ErgonomicsParameters
from hpf_kinematics import KinematicsParameters
from hpf_retargeting import RetargetingParameters
from hpf_wearables import FilterParameters

ConfigSource = PathOrText | Mapping[str, Any] | None  # a YAML file, or its sections


@dataclass(frozen=True, kw_only=True)
class Config(Parameters):
    """A section for each algorithm."""

    filter: FilterParameters = parameter(FilterParameters())
    kinematics: KinematicsParameters = parameter(KinematicsParameters())
    dynamics: DynamicsParameters = parameter(DynamicsParameters())
    ergonomics: ErgonomicsParameters = parameter(ErgonomicsParameters())
    retargeting: RetargetingParameters = parameter(RetargetingParameters())


def read_config(source: ConfigSource) -> Config:
    if source is None:
        return Config()
    if isinstance(source, Mapping):
        return Config.from_mapping(source)
    return load_parameters(Config, as_path(source))


def config_file(source: ConfigSource) -> Path | None:
    return None if source is None or isinstance(source, Mapping) else as_path(source)
