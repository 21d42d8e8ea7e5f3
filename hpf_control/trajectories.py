"""Paths x(psi), and minimum-jerk motion."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from hpf_core.arrays import Array
from hpf_core.easing import eased
from hpf_core.errors import InputError

Point = tuple[Array, Array, Array]  # a value, and its first and second derivatives
Path = Callable[[float], Point]

_STEP_DIGITS = 5  # time steps [s] that agree to so many decimals share a transition matrix


def minimum_jerk(phase: float) -> tuple[float, float, float]:
    """s = 10 u^3 - 15 u^4 + 6 u^5 and its derivatives, at rest outside 0 <= u <= 1."""
    u = min(max(phase, 0.0), 1.0)
    return eased(u), 30 * (u * (1 - u)) ** 2, 60 * u * (1 - u) * (1 - 2 * u)


def minimum_jerk_share(phase: float) -> float:
    """s alone."""
    return eased(min(max(phase, 0.0), 1.0))


def low_pass_share(dt: float, time_constant: float) -> float:
    """1 - exp(-dt / T): how much of the way to its input a first-order filter goes in `dt`."""
    return -math.expm1(-dt / time_constant)


class MinimumJerkPath:
    """Through `waypoints`, with a stop at each. Leg i takes `durations[i]` [s]."""

    def __init__(self, waypoints: Sequence[ArrayLike], durations: Sequence[float]) -> None:
        if len(waypoints) != len(durations) + 1 or not min(durations, default=0) > 0:
            raise InputError("a path needs a positive duration between each two waypoints")
        self._points = np.array(waypoints, dtype=float)
        self._starts = np.cumsum([0, *durations])
        self.duration = float(self._starts[-1])

    def __call__(self, psi: float) -> Point:
        last_leg = len(self._points) - 2
        begun = int(np.searchsorted(self._starts, psi))
        leg = min(max(begun - 1, 0), last_leg)
        length = self._starts[leg + 1] - self._starts[leg]
        span = self._points[leg + 1] - self._points[leg]
        share, rate, bend = minimum_jerk((psi - self._starts[leg]) / length)
        return self._points[leg] + share * span, rate / length * span, bend / length**2 * span


def sine_path(start: Array, amplitude: Array, frequency: float) -> Path:
    """From rest at `start`, to and fro about `start + amplitude`, at `frequency` [Hz]."""
    pace = math.tau * frequency

    def path(psi: float) -> Point:
        cosine, sine = math.cos(pace * psi), math.sin(pace * psi)
        return (
            start + (1 - cosine) * amplitude,
            pace * sine * amplitude,
            pace**2 * cosine * amplitude,
        )

    return path


class MinimumJerkFilter:
    """Follows a goal that keeps changing, always planning to be there in `duration` [s].

    x''' = 60 (goal - x) / T^3 - 36 x' / T^2 - 9 x'' / T, solved exactly over each step.
    """

    def __init__(self, start: Array, duration: float) -> None:
        self.duration = duration
        self._state = _resting(start)
        self._transition = np.eye(3)
        self._transition_for: tuple[float, float] | None = None  # a time step and a duration

    def restart(self, start: Array) -> None:
        self._state = _resting(start)
        self._transition_for = None

    def step(self, goal: Array, dt: float) -> Point:
        timing = round(dt, _STEP_DIGITS), self.duration
        if timing != self._transition_for:
            time = self.duration
            system = np.array([[0, 1, 0], [0, 0, 1], [-60 / time**3, -36 / time**2, -9 / time]])
            self._transition = expm(system * dt)
            self._transition_for = timing
        self._state[0] -= goal  # the transition is of the distance from the goal
        self._state = self._transition @ self._state
        self._state[0] += goal
        position, velocity, acceleration = self._state.copy()
        return position, velocity, acceleration


def _resting(position: Array) -> Array:
    """Rows of position, velocity and acceleration."""
    still = np.zeros_like(position)
    return np.array([position, still, still])
