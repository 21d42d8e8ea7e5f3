"""What every controller takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model import Model

Law = Literal["classical", "partner-aware", "advancement"]


@dataclass(frozen=True, eq=False, slots=True)
class Operator:
    """What a person in charge of the robot asks of it."""

    joint_positions: Array  # retargeted, in the order of the robot's `dof_names`
    velocity: Array = field(default_factory=lambda: np.zeros(3))  # forward, left, turning
    head: Array | None = None  # xyzw, from a headset: x forward and z up, against the chest


@dataclass(frozen=True, eq=False, slots=True)
class RobotState:
    """What a robot knows at one instant. Joints are in the order of its model's `dof_names`."""

    time: float
    joint_positions: Array
    joint_velocities: Array
    base_position: Array = field(default_factory=lambda: np.zeros(3))
    base_orientation: Array = field(default_factory=lambda: rotations.IDENTITY)
    base_twist: Array = field(default_factory=lambda: np.zeros(6))  # world axes
    wrenches: Mapping[str, Array] = field(default_factory=dict)  # measured, in each link's frame
    joint_torques: Array | None = None  # a partner's
    partner: "RobotState | None" = None
    operator: Operator | None = None  # None while nobody is in charge

    def is_finite(self) -> bool:
        parts = [self.joint_positions, self.joint_velocities, self.base_position]
        parts += [self.base_orientation, self.base_twist, *self.wrenches.values()]
        if self.joint_torques is not None:
            parts.append(self.joint_torques)
        if self.operator:
            parts += [self.operator.joint_positions, self.operator.velocity]
        finite = bool(np.isfinite(np.concatenate(parts).sum() + self.time))
        return finite and (self.partner is None or self.partner.is_finite())


@dataclass(frozen=True, eq=False, slots=True)
class Command:
    torques: Array  # [N m], within the model's limits
    signals: Mapping[str, float] = field(default_factory=dict)  # such as alpha and psi
    hold: Array | None = None  # joint positions for the robot's own servos, after a fault


class Controller(Protocol):
    model: Model
    sensors: tuple[str, ...]  # the links whose wrench it needs

    def step(self, state: RobotState) -> Command: ...


def at_rest(posture: Array) -> RobotState:
    """The state of a robot that is still in this posture, with its base at the world's origin."""
    return RobotState(0.0, posture, np.zeros(len(posture)))


def named(prefix: str, vector: Array) -> dict[str, float]:
    """A vector as signals: `prefix`_x, `prefix`_y and, if it has a third part, `prefix`_z."""
    return {f"{prefix}_{axis}": value for axis, value in zip("xyz", vector.tolist(), strict=False)}
