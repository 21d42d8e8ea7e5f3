"""What a release offers stays. `python test/test_promises.py` adds what is new to the list."""

import dataclasses
import enum
import importlib
import inspect
from pathlib import Path

import typer

from hpf.config import Config
from hpf.simulation import SimulationConfig
from hpf_app.cli import app
from hpf_control import presets
from hpf_core.parameters import Parameters
from hpf_retargeting import RobotMap
from hpf_ros import nodes
from hpf_ros.graphs.human import LiveConfig, LiveOptions, ReplayOptions
from hpf_ros.graphs.robot import ControlOptions
from hpf_ros.messages import topics
from hpf_wearables.calibration import Calibration

PROMISED = Path(__file__).with_name("promised.txt")
PACKAGES = "model", "wearables", "kinematics", "dynamics", "retargeting", "control"
STORED = Config, LiveConfig, SimulationConfig, Calibration, RobotMap


def keys(kind):
    for field in dataclasses.fields(kind):
        if isinstance(field.default, Parameters):
            yield from (f"{field.name}.{key}" for key in keys(field.default))
        else:
            yield field.name


def arguments(value):
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return []
    if isinstance(value, enum.EnumMeta):
        return list(value.__members__)
    return [name for name in inspect.signature(value).parameters if not name.startswith("_")]


def offered():
    """The names in each part of the interface."""
    parts = {"topics": [t.name for t in vars(topics).values() if isinstance(t, topics.Topic)]}
    for module in (*(importlib.import_module(f"hpf_{name}") for name in PACKAGES), presets):
        for name in module.__all__:
            parts[f"{module.__name__}.{name}"] = arguments(getattr(module, name))
    for name, command in typer.main.get_command(app).commands.items():
        parts[f"hpf {name}"] = [option for one in command.params for option in one.opts]
    for kind in (*STORED, LiveOptions, ReplayOptions, ControlOptions):
        parts[kind.__name__] = list(keys(kind))
    for name in nodes.NODE_FOLDERS:
        node = nodes.node_module(name).NODE
        parts[f"{name}_node"] = list(keys(node.SETTINGS))
    return parts


def promised():
    lines = (line.partition(":") for line in PROMISED.read_text().splitlines())
    return {part: names.split() for part, _, names in lines}


def test_nothing_that_was_promised_is_gone():
    now = offered()
    assert len(promised()) > 50
    for part, names in promised().items():
        assert set(names) <= set(now[part]), part


if __name__ == "__main__":
    parts = promised()
    for part, names in offered().items():
        parts[part] = list(dict.fromkeys([*parts.get(part, ()), *names]))
    PROMISED.write_text("".join(" ".join([f"{p}:", *names]) + "\n" for p, names in parts.items()))
