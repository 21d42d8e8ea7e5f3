"""What the partner-aware and the advancement node share. They differ in their law."""

import dataclasses
from typing import Any, ClassVar

import numpy as np

from hpf_control import Contact, MinimumJerkPath, Robot, RobotState, TaskController, presets
from hpf_control.types import Controller, Law
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import Model, load_model
from hpf_ros.nodes.robot.controller_node import ControlledRobot, ControllerNode
from hpf_ros.nodes.robot.partner_input import PartnerInput
from hpf_ros.nodes.robot.settings import TaskSettings

_PRESETS = {"leg": presets.leg_swing, "arm": presets.pick_and_place, "standup": presets.stand_up}


class TaskNode(ControllerNode[TaskSettings]):
    SETTINGS = TaskSettings
    LAW: ClassVar[Law]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        settings = self.settings
        self._partner = PartnerInput(self, settings.partner) if settings.partner else None
        self._partner_model: Model | None = None  # that the controller was made for

    def controlled_robot(self) -> ControlledRobot:
        settings = self.settings
        if settings.task != "path":
            example = self._preset()
            floating = settings.task == "standup"
            return ControlledRobot(example.model, example.sensors, floating=floating)
        complete = len(settings.waypoints) == 3 * len(settings.durations)
        if not (settings.urdf and settings.link and complete):
            cause = "a path needs urdf, link, and x, y, z in waypoints for each of durations"
            raise InputError(cause)
        model = load_model(settings.urdf)
        self._path_from(np.zeros(3))  # checks it
        return ControlledRobot(model, (model.link(settings.link).name,), floating=False)

    def check_inputs(self) -> None:
        super().check_inputs()
        if self._partner:
            self._partner.check(self.settings.max_age)

    def new_controller(self, state: RobotState) -> Controller:
        settings = self.settings
        if settings.task == "standup":
            self._partner_model = self._partner.model if self._partner else None
            return presets.stand_up(self.LAW, self._partner_model, settings.momentum)
        if settings.task != "path":
            return self._preset()
        link = str(settings.link)
        start, _ = Robot(self.model, floating=False).update(state).pose(Contact(link))
        path = self._path_from(start)
        return TaskController(
            self.model, link, path, state.joint_positions, law=self.LAW, gains=settings.gains
        )

    def completed(self, state: RobotState) -> RobotState:
        if self._partner and self.settings.task == "standup" and self._partner_model:
            return dataclasses.replace(state, partner=self._partner.state(self._partner_model))
        return state

    def _preset(self) -> Any:
        return _PRESETS[self.settings.task](self.LAW)  # type: ignore[operator]

    def _path_from(self, start: Array) -> MinimumJerkPath:
        offsets = np.reshape(self.settings.waypoints, (-1, 3))
        return MinimumJerkPath([start, *(start + offsets)], self.settings.durations)
