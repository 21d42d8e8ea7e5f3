"""Weigh a person live, as soon as they stand still on their shoes."""

import collections
from typing import NamedTuple

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.forces.survey import QUIET_FORCE_SPREAD, QUIET_TIME, QUIET_TRAVEL
from hpf_model.anatomy import MASS_SHARES

_LIGHTEST = 15.0  # [kg]
_LONGEST_GAP = QUIET_TIME / 2  # [s]


class _Reading(NamedTuple):
    time: float
    vertical_force: float
    positions: Array


class StandingScale:
    def __init__(self, carried: float = 0.0) -> None:
        """`carried` [kg] is known to be in the hands, and is not body mass."""
        self._carried = carried
        self._window: collections.deque[_Reading] = collections.deque()

    def step(self, time: float, vertical_force: float, positions: Array) -> float | None:
        """The mass [kg] if the last second was quiet, given both feet's force [N]."""
        window = self._window
        if window and not 0 < time - window[-1].time < _LONGEST_GAP:
            window.clear()
        window.append(_Reading(time, vertical_force, positions))
        if time - window[0].time < QUIET_TIME:
            return None
        forces = np.array([reading.vertical_force for reading in window])
        oldest = window.popleft()
        travel = np.linalg.norm(positions - oldest.positions, axis=1) @ MASS_SHARES
        quiet = travel < QUIET_TRAVEL and forces.std() < QUIET_FORCE_SPREAD * forces.mean()
        mass = float(forces.mean()) / GRAVITY - self._carried
        return mass if quiet and mass > _LIGHTEST else None
