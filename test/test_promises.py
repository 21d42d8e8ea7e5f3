"""What a release offers stays. `python test/test_promises.py` adds what is new to the list."""

import dataclasses
import enum
import importlib
import inspect
import pydoc
import typing
from pathlib import Path

import typer

import hpf
from hpf.config import Config
from hpf.simulation import SimulationConfig
from hpf_app.cli import app
from hpf_control import presets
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
    """Each field, and each key of a field that is a section."""
    types = typing.get_type_hints(kind)
    for field in dataclasses.fields(kind):
        yield field.name
        if dataclasses.is_dataclass(types[field.name]):
            yield from (f"{field.name}.{key}" for key in keys(types[field.name]))


def arguments(value):
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return []
    if isinstance(value, enum.EnumMeta):
        return list(value.__members__)
    return [name for name in inspect.signature(value).parameters if not name.startswith("_")]


def offered():
    """The names in each part of the interface."""
    parts = {"topics": [t.name for t in vars(topics).values() if isinstance(t, topics.Topic)]}
    for module in (hpf, *(importlib.import_module(f"hpf_{name}") for name in PACKAGES), presets):
        for name in module.__all__:
            parts[f"{module.__name__}.{name}"] = arguments(getattr(module, name))
    for kind in (hpf.Result, hpf.Study, hpf.Table):
        parts[f"hpf.{kind.__name__}"] = [name for name in vars(kind) if not name.startswith("_")]
    for name, command in typer.main.get_command(app).commands.items():
        parts[f"hpf {name}"] = [option for one in command.params for option in one.opts]
    for kind in (*STORED, LiveOptions, ReplayOptions, ControlOptions):
        parts[kind.__name__] = list(keys(kind))
    for name in nodes.NODE_FOLDERS:
        node = nodes.node_module(name).NODE
        parts[f"{name}_node"] = list(keys(node.SETTINGS))
    return parts


def promised(path=PROMISED):
    lines = (line.partition(":") for line in path.read_text().splitlines())
    return {part: names.split() for part, _, names in lines}


def assert_kept(promises):
    now = offered()
    assert len(promises) > 50
    for part, names in promises.items():
        assert set(names) <= set(now[part]), part
        if part.startswith("hpf") and "." in part:
            assert_positions_kept(part, names)


def assert_positions_kept(part, names):
    """A new argument must not come before one that a program may pass by position."""
    value = pydoc.locate(part)
    if arguments(value) and not isinstance(value, enum.EnumMeta):
        parameters = inspect.signature(value).parameters.values()
        positional = [one.name for one in parameters if one.kind is one.POSITIONAL_OR_KEYWORD]
        positional = [name for name in positional if not name.startswith("_")]
        old = [name for name in names if name in positional]
        assert positional[: len(old)] == old, part


def test_nothing_that_was_promised_is_gone():
    assert_kept(promised())


def test_nothing_that_a_release_offered_is_gone(released):
    lists = sorted(released.glob("*/promised.txt"))
    assert lists
    for path in lists:
        assert_kept(promised(path))


if __name__ == "__main__":
    parts = promised()
    for part, names in offered().items():
        parts[part] = list(dict.fromkeys([*parts.get(part, ()), *names]))
    PROMISED.write_text("".join(" ".join([f"{p}:", *names]) + "\n" for p, names in parts.items()))
