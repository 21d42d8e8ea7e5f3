"""What the partner-aware and the advancement node share. They differ in their law."""

import dataclasses
from typing import ClassVar

import numpy as np

from hpf_control import Contact, MinimumJerkPath, Robot, RobotState, TaskController, presets
from hpf_control.types import Controller, Law
from hpf_core.errors import InputError
from hpf_model import load_model
from hpf_ros.nodes.robot.controller_node import ControllerNode
from hpf_ros.nodes.robot.robot_input import PartnerInput
from hpf_ros.nodes.robot.settings import TaskSettings

_PRESETS = {"leg": presets.leg_swing, "arm": presets.pick_and_place, "standup": presets.stand_up}


class TaskNode(ControllerNode[TaskSettings]):
    SETTINGS = TaskSettings
    LAW: ClassVar[Law]

    def start(self) -> None:
        settings = self.settings
        self._partner = PartnerInput(self, settings.partner) if settings.partner else None
        if settings.task != "path":
            example = _PRESETS[settings.task](self.LAW)  # type: ignore[operator]
            self.control(example.model, example.sensors, floating=settings.task == "standup")
            return
        if not (settings.urdf and settings.link) or len(settings.waypoints) != 3 * len(
            settings.durations
        ):
            raise InputError(
                "a path needs urdf, link, and x, y, z in waypoints for each of durations"
            )
        model = load_model(settings.urdf)
        self._offsets = np.reshape([0, 0, 0, *settings.waypoints], (-1, 3))
        MinimumJerkPath(list(self._offsets), settings.durations)  # checks them
        self.control(model, (model.link(settings.link).name,), floating=False)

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
            return _PRESETS[settings.task](self.LAW)  # type: ignore[operator]
        link = str(settings.link)
        start = Robot(self.model, floating=False).update(state).pose(Contact(link))[0]
        path = MinimumJerkPath(list(start + self._offsets), settings.durations)
        return TaskController(
            self.model, link, path, state.joint_positions, law=self.LAW, gains=settings.gains
        )

    def completed(self, state: RobotState) -> RobotState:
        if self._partner and self.settings.task == "standup" and self._partner_model:
            return dataclasses.replace(state, partner=self._partner.state(self._partner_model))
        return state
