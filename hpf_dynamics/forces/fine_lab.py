"""Sharpen a lab's pose, once each contact is on the right foot."""

import dataclasses
import functools
import math
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.misfit.bands import slow_part
from hpf_dynamics.misfit.errors import Gauge
from hpf_dynamics.misfit.fit import Fit, refined
from hpf_dynamics.misfit.lab import moved
from hpf_dynamics.misfit.track import Track

_NUDGES = (0.001, 0.001, 0.003, 0.003)  # of x, y [m], yaw [rad] and z [m]
_CENTRE_ERROR = 0.02  # [m] by which a model's centre of mass is usually off
_PUSH_LEVER = 0.5  # [m] from there to where a slow horizontal force may act
_UNLOADED_PERCENTILE = 10
_SIDEWAYS_LEVER = 0.3  # [m]: a load this far beside its foot's axis counts as a misfit of its size
# A floor at another height is believed only if all of these are passed.
_LEAST_HEIGHT = 0.1  # [m]
_HEIGHT_LEAVES = 0.6  # of the squared misfit
_LEAST_GAIN = 0.02  # RMS, in body weights: without shear, nothing shows a height


@dataclass(frozen=True)
class Pose:
    """A point p of the upright lab is at exp(i yaw) p + place, with x + i y for a point."""

    place: complex  # [m]
    yaw: float  # [rad]
    height: float = 0.0  # [m]

    @property
    def transform(self) -> tuple[float, ...]:
        """As --lab-transform has it, to a mm and a hundredth of a degree."""
        position = [round(part, 3) for part in (self.place.real, self.place.imag, self.height)]
        yaw = round(math.degrees(math.remainder(self.yaw, math.tau)), 2)
        return tuple(float(number) + 0.0 for number in (*position, yaw))  # no negative zero

    def turned_about(self, pivot: complex, turn: float) -> "Pose":
        place = pivot + complex(np.exp(1j * turn)) * (self.place - pivot)
        return Pose(place, self.yaw + turn, self.height)

    def shifted(self, x: float, y: float, z: float) -> "Pose":
        return Pose(self.place + complex(x, y), self.yaw, self.height + z)


def sharpened(pose: Pose, track: Track) -> Pose:
    """`track` has the plates' wrenches as `pose` places them."""
    pivot = complex(*track.centre[:, :2].mean(axis=0))

    def changed(start: Pose, x: float, y: float, yaw: float, z: float) -> Pose:
        """It turns about the person, so that the values have little in common."""
        return start.turned_about(pivot, yaw).shifted(x, y, z)

    def correct(track: Track, x: float, y: float, yaw: float, z: float = 0.0) -> Track:
        move = changed(Pose(0j, 0.0), x, y, yaw, z)
        lowered = dataclasses.replace(track, ankles=track.ankles - (0.0, 0.0, move.height))
        wrenches = moved(track, move.place.real, move.place.imag, move.yaw).in_world()
        return track.with_wrenches(lowered.with_world_wrenches(wrenches).wrenches)

    # Feet that press outwards would turn any height into a better place beside their axes.
    balance = _BalanceGauge(track)
    level = refined(balance, correct, (0.0, 0.0, 0.0), _NUDGES[:3])
    raised = refined(balance, correct, (*level.values, 0.0), _NUDGES)
    height = raised.values[3] if _is_raised(raised, level) else 0.0
    at_height = functools.partial(correct, z=height)
    placed = refined(_PlacingGauge(track), at_height, (0.0, 0.0, 0.0), _NUDGES[:3])
    x, y, yaw = placed.values
    return changed(pose, x, y, yaw, height)


def _is_raised(raised: Fit, level: Fit) -> bool:
    *_, height = raised.values
    pays = raised.gain > math.hypot(level.gain, _LEAST_GAIN)
    return abs(height) > _LEAST_HEIGHT and pays and raised.left < _HEIGHT_LEAVES * level.left


class _BalanceGauge(Gauge):
    """A check forgives a few cm of lasting moment, but they are the best sign of a lab's place."""

    def __init__(self, track: Track) -> None:
        self._trust: Array | float = 1.0
        super().__init__(track)
        slow = np.nan_to_num(slow_part(self.imbalance(track), track.rate))
        if track.mass:
            unloaded = track.mass * GRAVITY / self.weight - 1
        else:
            unloaded = float(np.percentile(slow[:, 2], _UNLOADED_PERCENTILE))
        of_load = np.abs(slow[:, 2] - unloaded) * track.reach
        of_push = np.hypot(slow[:, 0], slow[:, 1]) * _PUSH_LEVER
        self._trust = _CENTRE_ERROR / np.hypot(_CENTRE_ERROR, of_load + of_push)[:, None]
        self.errors = self.errors_of(track)

    def errors_of(self, track: Track) -> Array:
        """The imbalance, less what the hands could exert."""
        imbalance = self.imbalance(track)
        return imbalance - (1 - self._trust) * slow_part(imbalance, track.rate)


class _PlacingGauge(_BalanceGauge):
    """Also each foot's load beside its long axis, which holds the yaw of one who stays in place."""

    def errors_of(self, track: Track) -> Array:
        _, fy, _, mx, _, _ = np.moveaxis(track.wrenches, -1, 0)
        sideways = (track.body.sole * fy + mx) / (_SIDEWAYS_LEVER * self.weight)
        return np.hstack([super().errors_of(track), sideways])
