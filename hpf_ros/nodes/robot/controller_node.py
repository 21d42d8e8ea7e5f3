"""The base of every controller's node: off until enabled, and holding after any fault."""

import math
import time
from collections import deque
from typing import Any, NamedTuple, TypeVar

import numpy as np

from hpf_control import Command, RobotState
from hpf_control.guard import Guard
from hpf_control.types import Controller
from hpf_core.errors import HpfError, InputError
from hpf_model import Model
from hpf_ros.messages import payloads, topics
from hpf_ros.nodes.robot.robot_input import RobotInput
from hpf_ros.nodes.robot.settings import ControllerSettings
from hpf_ros.runtime.health import Health, Level
from hpf_ros.runtime.node import HpfNode

S = TypeVar("S", bound=ControllerSettings)
_DISABLED = "disabled"
_TIMED_STEPS = 1000  # whose median is reported


class ControlledRobot(NamedTuple):
    model: Model
    sensors: tuple[str, ...]  # the links whose wrench is measured
    floating: bool


class _Sent(NamedTuple):
    stamp: int
    command: Command


class ControllerNode(HpfNode[S]):
    """A subclass gives `controlled_robot` and `new_controller`."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        robot = self.controlled_robot()
        self.model = robot.model
        self._starting = self.settings.start_enabled
        self._guard: Guard | None = None
        self._enabled_at = -math.inf  # [s] on the steady clock
        self._last: _Sent | None = None
        self._durations = deque[float](maxlen=_TIMED_STEPS)
        self._publish_command = self.publisher(topics.JOINT_COMMANDS)
        self._publish_signals = self.publisher(topics.CONTROL_SIGNALS)
        self._input = RobotInput(self, robot.sensors, self._on_state, floating=robot.floating)
        self.trigger("~/enable", self._enable)
        self.trigger("~/disable", self._disable)
        self.every(self.settings.max_age / 2, self._watch)

    def controlled_robot(self) -> ControlledRobot:
        """From the settings alone: it is asked before a subclass has set up."""
        raise NotImplementedError

    def new_controller(self, state: RobotState) -> Controller:
        raise NotImplementedError

    def check_inputs(self) -> None:
        """Raise an `HpfError` if something that the controller needs is missing."""
        self._input.check(self.settings.max_age)

    def completed(self, state: RobotState) -> RobotState:
        """The robot's own state, with whatever else this controller takes."""
        return state

    def running(self, command: Command) -> Health:
        return Health(Level.OK, "controlling")

    def diagnose(self) -> Health:
        if self._guard is None or self._guard.fault == _DISABLED or self._last is None:
            return Health(Level.OK, f"disabled: call {self.get_fully_qualified_name()}/enable")
        if self._guard.fault:
            return Health(Level.ERROR, f"holding until enabled again: {self._guard.fault}")
        health = self.running(self._last.command)
        median_ms = 1e3 * np.median(self._durations)
        return Health(health.level, health.message, {"step_median_ms": f"{median_ms:.2f}"})

    def _enable(self) -> str:
        if self._guard and not self._guard.fault:
            return "already enabled"
        self.check_inputs()
        state = self._input.state(self.model)
        self._starting = False
        controller = self.new_controller(state)
        trial = Guard(controller)
        trial.step(self.completed(state))  # so that a refusal is the service's answer
        if trial.fault:
            raise InputError(trial.fault)
        self._guard = Guard(controller, longest_step=2 * self.settings.max_age)
        self._last = None
        self._enabled_at = time.monotonic()
        return "enabled"

    def _disable(self) -> str:
        self._starting = False
        if self._guard:
            self._guard.trip(_DISABLED)
            self._send(self._input.stamp, self._guard.hold())
        return _DISABLED

    def _on_state(self, stamp: int) -> None:
        if self._starting:
            try:
                self._enable()
            except HpfError as error:
                self.fault(f"cannot start: {error}")
            return  # that took a while, so this state is old
        if self._guard is None:
            return
        if self._last and stamp == self._last.stamp:  # the simulator asks again
            self._send(*self._last)
            return
        try:
            if self._settled:
                self.check_inputs()
            state = self.completed(self._input.state(self.model))
            started = time.perf_counter()
            command = self._guard.step(state)
            self._durations.append(time.perf_counter() - started)
        except HpfError as error:
            self._guard.trip(str(error))
            command = self._guard.hold()
        self._send(stamp, command)

    @property
    def _settled(self) -> bool:
        """Making a controller keeps this node from reading, which is no fault of the inputs."""
        return time.monotonic() - self._enabled_at > self.settings.max_age

    def _watch(self) -> None:
        if self._guard and self._settled:
            try:
                self.check_inputs()
            except HpfError as error:
                self._guard.trip(str(error))
                self._send(self._input.stamp, self._guard.hold())

    def _send(self, stamp: int, command: Command) -> None:
        self._last = _Sent(stamp, command)
        if command.hold is None and not command.signals:
            return  # it failed before it saw a pose to hold, so the robot stays as it was
        if command.signals:
            values = np.array(list(command.signals.values()), dtype=float)
            self._publish_signals(
                payloads.encode_joints(stamp, tuple(command.signals), position=values)
            )
        fields = {} if command.hold is None else {"position": command.hold}
        names = self.model.dof_names
        self._publish_command(
            payloads.encode_joints(stamp, names, **fields, effort=command.torques)
        )
