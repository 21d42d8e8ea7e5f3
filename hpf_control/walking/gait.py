"""Walking's first layer: footsteps from a velocity. Poses on the floor are (x, y, heading)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hpf_control.biped import LEFT, RIGHT, about_z, leftwards, opposite
from hpf_control.robot import HORIZONTAL, Z
from hpf_control.trajectories import minimum_jerk
from hpf_control.walking.pendulum import Knot, Pendulum
from hpf_control.whole_body import Swing
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_HEADING = 2  # of a pose on the floor
_HORIZON = 3  # steps
_FIRST_SHIFT = 0.7  # [s] in which the weight leaves the middle
_LAST_SHIFT = 0.6  # [s] in which it regains it
_STILL = 0.02  # of the greatest velocity
_SPEEDING = 0.5  # of the greatest velocity, that one step may add
_PRESSING = 0.002  # [m] below the floor that a foot aims at, so that it lands in time
_FULL_LOAD = 1.2  # of the weight, that a foot may bear as its unloading begins
_ROUNDING = 1e-9  # [s]


@dataclass(frozen=True, kw_only=True)
class GaitParameters(Parameters):
    step_time: float = parameter(0.52, "Of one step [s]", at_least=0.3, at_most=2)
    double_support: float = parameter(
        0.25, "Share of a step on both feet", at_least=0.1, at_most=0.6
    )
    step_height: float = parameter(0.025, "Of the swinging foot [m]", above=0)
    most_forward: float = parameter(0.25, "Greatest speed forward [m/s]", above=0)
    most_backward: float = parameter(0.15, "Greatest speed backward [m/s]", above=0)
    most_sideways: float = parameter(0.07, "Greatest speed sideways [m/s]", above=0)
    most_turning: float = parameter(0.4, "Greatest rate of turning [rad/s]", above=0)


@dataclass(frozen=True, eq=False, slots=True)
class GaitReference:
    dcm: Array
    pressure: Array
    loads: list[float]  # the greatest share of the weight on each foot
    swing: Swing | None
    heading: float


class _Step(NamedTuple):
    shift_time: float  # [s] on both feet, before the foot leaves
    landing: Array
    velocity: Array


class Gait:
    """Each step begins on both feet, and the steps ahead are planned anew at that moment."""

    def __init__(
        self, feet: Array, floor: float, com: Array, rate: float, parameters: GaitParameters
    ) -> None:
        """`feet` has the left and the right foot's pose, and `rate` is the pendulum's [1/s]."""
        self.feet = feet.copy()
        self._floor = floor
        self._parameters = parameters
        self._width = float(np.linalg.norm(feet[LEFT, HORIZONTAL] - feet[RIGHT, HORIZONTAL]))
        self._shift_time = parameters.step_time * parameters.double_support
        self._air_time = parameters.step_time * (1 - parameters.double_support)
        self._pendulum = Pendulum(_middle(feet), com, rate)
        self._side = LEFT  # the foot that moves
        self._step: _Step | None = None

    @property
    def walking(self) -> bool:
        return self._step is not None

    def share(self, velocity: Array) -> float:
        """How much of the robot's ability a velocity (forward, left, turning) takes."""
        limits = self._parameters
        forward, left, turning = velocity
        along = limits.most_forward if forward > 0 else limits.most_backward
        return math.hypot(
            forward / along, left / limits.most_sideways, turning / limits.most_turning
        )

    def step(self, dt: float, velocity: Array) -> GaitReference:
        self._pendulum.advance(dt)
        self._begin_step_if_due(velocity)
        dcm, pressure = self._pendulum.reference()
        time = self._pendulum.time
        loads = [math.inf, math.inf]
        swing = None
        heading = self.feet[:, _HEADING].mean()
        if self._step and time < self._step.shift_time:
            loads[self._side] = _FULL_LOAD * (1 - time / self._step.shift_time)
        elif self._step:
            phase = (time - self._step.shift_time) / self._air_time
            swing, turned = self._swing(phase, self._step.landing)
            heading += turned / 2
        return GaitReference(dcm, pressure, loads, swing, heading)

    def _begin_step_if_due(self, velocity: Array) -> None:
        if self._step:
            if self._pendulum.time >= self._step.shift_time + self._air_time - _ROUNDING:
                self.feet[self._side] = self._step.landing
                self._side = opposite(self._side)
                self._plan(velocity, self._step.velocity, self._shift_time)
        elif self._pendulum.finished and self.share(velocity) > _STILL:
            _, left, turning = velocity
            self._side = RIGHT if (left or turning) < 0 else LEFT  # the foot on that side leads
            self._plan(velocity, np.zeros(3), _FIRST_SHIFT)

    def _plan(self, command: Array, velocity: Array, shift_time: float) -> None:
        """The steps that go from `velocity` towards `command`, and the pressure point's way."""
        command = self._feasible(command)
        feet = self.feet.copy()
        side = self._side
        time = 0.0
        steps, knots = [], []
        for _ in range(_HORIZON):
            if not (command.any() or velocity.any()):  # the last step closed the feet
                break
            velocity = self._next_velocity(velocity, command)
            stance = feet[opposite(side)].copy()
            landing = self._beside(stance, side, velocity * self._parameters.step_time)
            steps.append(_Step(shift_time, landing, velocity))
            knots.append(Knot(time + shift_time, stance[HORIZONTAL]))
            time += shift_time + self._air_time
            knots.append(Knot(time, stance[HORIZONTAL]))
            feet[side] = landing
            side = opposite(side)
            shift_time = self._shift_time
        knots.append(Knot(time + _LAST_SHIFT, _middle(feet)))
        self._pendulum.replan(knots)
        self._step = steps[0] if steps else None

    def _feasible(self, command: Array) -> Array:
        share = self.share(command)
        return command / max(share, 1) if share > _STILL else np.zeros(3)

    def _next_velocity(self, velocity: Array, command: Array) -> Array:
        """A stop takes one step, and any other change is spread over as many as it needs."""
        if not command.any():
            return command
        change = command - velocity
        return velocity + change / max(self.share(change) / _SPEEDING, 1)

    def _beside(self, stance: Array, side: int, travel: Array) -> Array:
        """A foot's pose once the line between the feet has moved on by `travel`."""
        across = np.array([0, leftwards(side) * self._width / 2, 0])
        heading, turn = stance[_HEADING], travel[_HEADING]
        middle = stance + about_z(heading) @ across
        moved = middle + about_z(heading + turn / 2) @ travel
        return moved + about_z(heading + turn) @ across

    def _swing(self, phase: float, landing: Array) -> tuple[Swing, float]:
        """The foot at `phase` of its time in the air, and how far [rad] it has turned."""
        start = self.feet[self._side]
        motion = np.outer(minimum_jerk(phase), landing - start)  # a row for each derivative
        turned = motion[0, _HEADING]
        motion[:, Z] = self._parameters.step_height * _arch(phase)
        offset, slope, curvature = motion
        origin = np.array([*start[HORIZONTAL], self._floor - _PRESSING * phase])
        point = origin + offset, slope / self._air_time, curvature / self._air_time**2
        return Swing(self._side, point, about_z(start[_HEADING] + turned)), turned


def _middle(feet: Array) -> Array:
    return feet[:, HORIZONTAL].mean(axis=0)


def _arch(phase: float) -> Array:
    """z = 16 u^2 with u = phase (1 - phase), which peaks at 1, and its two derivatives."""
    u = phase * (1 - phase)
    return 16 * np.array([u**2, 2 * u * (1 - 2 * phase), 2 - 12 * u])
