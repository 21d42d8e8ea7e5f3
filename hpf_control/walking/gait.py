"""Walking's first layer: footsteps from a velocity, and the divergent component of motion (DCM).

The centre of mass c is a pendulum of rate w = sqrt(g / height) over the pressure point r. Its DCM
xi = c + (dc/dt) / w obeys dxi/dt = w (xi - r). Poses on the floor are (x, y, heading).
"""

import math
from dataclasses import dataclass

import numpy as np

from hpf_control.biped import Swing, about_z
from hpf_control.trajectories import minimum_jerk
from hpf_core.arrays import Array
from hpf_core.parameters import Parameters, parameter

_HORIZON = 3  # steps
_FIRST_SHIFT, _LAST_SHIFT = 0.7, 0.6  # [s] in which the weight leaves and regains the middle
_STILL = 0.02  # of the greatest velocity
_SPEEDING = 0.5  # of the greatest velocity, that one step may add
_PRESSING = 0.002  # [m] below the floor that a foot aims at, so that it lands in time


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
    loads: tuple[float, float]  # the greatest share of the weight on each foot
    swing: Swing | None
    heading: float


class Gait:
    """Each step begins on both feet, and the steps ahead are planned anew at that moment."""

    def __init__(
        self, feet: Array, floor: float, com: Array, rate: float, parameters: GaitParameters
    ) -> None:
        """`feet` has the left and the right foot's pose, and `rate` is w [1/s]."""
        self.feet, self._floor, self._rate, self._parameters = feet, floor, rate, parameters
        self._width = float(np.linalg.norm(feet[0, :2] - feet[1, :2]))
        self._landing: Array | None = None  # of the foot that this step moves
        self._side, self._time, self._shift = 0, 0.0, 0.0
        self._velocity: Array = np.zeros(3)
        self._knots = [(0.0, self._middle())]  # the pressure point is linear between them
        self._offset = com - self._middle()

    @property
    def walking(self) -> bool:
        return self._landing is not None

    def share(self, velocity: Array) -> float:
        """How much of the robot's ability a velocity (forward, left, turning) takes."""
        p = self._parameters
        along = p.most_forward if velocity[0] > 0 else p.most_backward
        return math.hypot(
            velocity[0] / along, velocity[1] / p.most_sideways, velocity[2] / p.most_turning
        )

    def step(self, dt: float, velocity: Array) -> GaitReference:
        p = self._parameters
        self._time += dt
        self._offset = self._offset * math.exp(-self._rate * dt)
        airtime = p.step_time * (1 - p.double_support)
        if self._landing is not None and self._time >= self._shift + airtime - 1e-9:
            self.feet[self._side], self._side = self._landing, 1 - self._side
            self._plan(velocity, p.step_time * p.double_support)
        elif not self.walking and self._time > self._knots[-1][0] and self.share(velocity) > _STILL:
            self._side = int((velocity[1] or velocity[2]) < 0)  # lead with the foot on that side
            self._plan(velocity, _FIRST_SHIFT)

        dcm, pressure = self._pendulum()
        loads, swing, heading = [math.inf, math.inf], None, self.feet[:, 2].mean()
        if self._landing is not None and self._time < self._shift:
            loads[self._side] = 1.2 * (1 - self._time / self._shift)
        elif self._landing is not None:
            swing, turned = self._swing(
                (self._time - self._shift) / airtime, airtime, self._landing
            )
            heading += turned / 2
        return GaitReference(dcm, pressure, (loads[0], loads[1]), swing, heading)

    def _middle(self) -> Array:
        return self.feet[:, :2].mean(axis=0)

    def _plan(self, command: Array, shift: float) -> None:
        p, before, pressure = self._parameters, self._pendulum()[0], self._pressure(self._time)
        feet, side, time = self.feet.copy(), self._side, 0.0
        command = command / max(self.share(command), 1) * (self.share(command) > _STILL)
        self._knots, self._time, self._shift, landings = [(0.0, pressure)], 0.0, shift, []
        velocity, velocities = self._velocity, []
        for _ in range(_HORIZON):
            if not (command.any() or velocity.any()):  # the last step closed the feet
                break
            change = (command - velocity) / max(self.share(command - velocity) / _SPEEDING, 1)
            velocity = velocity + change if command.any() else command
            stance = feet[1 - side].copy()
            time += shift + p.step_time * (1 - p.double_support)
            self._knots += [(self._knots[-1][0] + shift, stance[:2]), (time, stance[:2])]
            feet[side] = self._beside(stance, side, velocity * p.step_time)
            landings.append(feet[side].copy())
            velocities.append(velocity)
            side, shift = 1 - side, p.step_time * p.double_support
        self._knots.append((time + _LAST_SHIFT, feet[:, :2].mean(axis=0)))
        self._landing, self._velocity = (
            (landings[0], velocities[0]) if landings else (None, command)
        )
        self._offset = self._offset + before - self._pendulum()[0]

    def _beside(self, stance: Array, side: int, travel: Array) -> Array:
        """A foot's pose once the line between the feet has moved on by `travel`."""
        across = np.array([0, (-1) ** side * self._width / 2, 0])
        return (
            stance
            + about_z(stance[2]) @ across
            + about_z(stance[2] + travel[2] / 2) @ travel
            + about_z(stance[2] + travel[2]) @ across
        )

    def _pressure(self, time: float) -> Array:
        times, points = zip(*self._knots, strict=True)
        return np.array([np.interp(time, times, axis) for axis in zip(*points, strict=True)])

    def _pendulum(self) -> tuple[Array, Array]:
        """xi and r now. xi is integrated back from rest at the last knot, exactly.

        A new plan moves xi a little. That offset dies away at the rate w, and moves r by twice it.
        """
        pressure = self._pressure(self._time)
        later, end = self._knots[-1]
        dcm = end
        ahead = [knot for knot in self._knots[:-1] if knot[0] > self._time]
        for time, point in reversed([(self._time, pressure), *ahead]):
            if later > time:
                lead = (end - point) / ((later - time) * self._rate)
                dcm = point + lead + math.exp(self._rate * (time - later)) * (dcm - end - lead)
            later, end = time, point
        return dcm + self._offset, pressure + 2 * self._offset

    def _swing(self, phase: float, airtime: float, landing: Array) -> tuple[Swing, float]:
        """Also how far [rad] the foot has turned."""
        start, height = self.feet[self._side], self._parameters.step_height
        motion = np.outer(minimum_jerk(phase), landing - start)
        turned, u = motion[0, 2], phase * (1 - phase)
        motion[:, 2] = 16 * height * np.array([u**2, 2 * u * (1 - 2 * phase), 2 - 12 * u])
        motion[0] += [*start[:2], self._floor - _PRESSING * phase]
        point = motion[0], motion[1] / airtime, motion[2] / airtime**2
        return Swing(self._side, point, about_z(start[2] + turned)), turned
