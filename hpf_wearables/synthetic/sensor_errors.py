"""What a suit and a pair of force shoes report of a true motion."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.anatomy import FEET, PARENTS, SEGMENTS
from hpf_model.model import Model
from hpf_model.skeleton import Skeleton
from hpf_wearables.samples import Motion
from hpf_wearables.synthetic.kinematics import FrameMotion

_WITHOUT_TRACKER = ("L5", "L3", "T12", "Neck", "RightToe", "LeftToe")
_DRIFT_TIME = 3.0  # [s] between independent values of a slow error


class _Deviations(NamedTuple):
    """Standard deviations on each axis, in SI units."""

    drift: float  # of the slow error
    jitter: float  # of the white one


_ORIENTATION = _Deviations(drift=np.radians(0.2), jitter=np.radians(0.015))
_PELVIS_POSITION = _Deviations(drift=1e-3, jitter=2e-5)
_LINEAR_VELOCITY = _Deviations(drift=2e-3, jitter=3e-3)
_ANGULAR_VELOCITY = _Deviations(drift=1e-3, jitter=5e-3)
_LINEAR_ACCELERATION = _Deviations(drift=0.01, jitter=0.05)
_ANGULAR_ACCELERATION = _Deviations(drift=0.0, jitter=0.4)
_ACCELEROMETER = _Deviations(drift=0.015, jitter=0.03)
_SHOE_FORCE = _Deviations(drift=0.4, jitter=1.5)
_SHOE_MOMENT = _Deviations(drift=0.03, jitter=0.08)


class Sensors:
    """Seeded errors that drift and jitter. `noise` scales them all."""

    def __init__(self, noise: float, seed: int) -> None:
        self._noise = noise
        self._seeds = np.random.SeedSequence(seed)

    def suit(
        self, skeleton: Skeleton, model: Model, links: Mapping[str, FrameMotion], time: Array
    ) -> Motion:
        """The 23 segments, with an accelerometer at the centre of mass of each tracked one."""

        def true(field: str) -> Array:
            return np.stack([getattr(links[name], field) for name in SEGMENTS], axis=1)

        tilt = self._error(time, len(SEGMENTS), _ORIENTATION)
        orientations = rotations.compose(rotations.exp(tilt), true("orientation"))
        # A suit measures no positions: it chains them from the pelvis along its own orientations.
        positions = true("position")
        positions[:, :1] += self._error(time, 1, _PELVIS_POSITION)
        for index, parent in enumerate(PARENTS[1:], start=1):
            bone = rotations.rotate(orientations[:, parent], skeleton.offsets[index])
            positions[:, index] = positions[:, parent] + bone

        readings = np.full(positions.shape, np.nan)
        for index, name in enumerate(SEGMENTS):
            if name not in _WITHOUT_TRACKER:
                readings[:, index] = links[name].at(model.links[name].com).linear_acceleration
        derivatives = (
            values + self._error(time, len(SEGMENTS), deviations)
            for values, deviations in (
                (true("linear_velocity"), _LINEAR_VELOCITY),
                (true("angular_velocity"), _ANGULAR_VELOCITY),
                (true("linear_acceleration"), _LINEAR_ACCELERATION),
                (true("angular_acceleration"), _ANGULAR_ACCELERATION),
                (readings, _ACCELEROMETER),
            )
        )
        return Motion(time, positions, orientations, *derivatives)

    def shoes(self, links: Mapping[str, FrameMotion], time: Array, wrenches: Array) -> Array:
        """(t, 2, 6): the feet's `wrenches`, turned from the world's axes into each foot's."""
        W_q_feet = np.stack([links[name].orientation for name in FEET], axis=1)
        errors = [self._error(time, len(FEET), part) for part in (_SHOE_FORCE, _SHOE_MOMENT)]
        true = rotations.rotate_wrench(rotations.inverse(W_q_feet), wrenches)
        return true + np.concatenate(errors, axis=-1)

    def _error(self, time: Array, count: int, deviations: _Deviations) -> Array:
        """(t, count, 3): a spline through random values, plus white noise."""
        # A stream for each quantity keeps its drift the same at every rate.
        random = np.random.default_rng(self._seeds.spawn(1)[0])
        knots = np.arange(0.0, time[-1] + 2 * _DRIFT_TIME, _DRIFT_TIME)
        values = random.standard_normal((len(knots), count, 3))
        drift = CubicSpline(knots, values, bc_type="clamped")(time)
        jitter = random.standard_normal(drift.shape)
        return self._noise * (deviations.drift * drift + deviations.jitter * jitter)
