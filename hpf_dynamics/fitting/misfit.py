"""A trial, boiled down to what it says of the body: the mean squares of its momentum balance."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_dynamics.fitting.free_frames import free_frames
from hpf_dynamics.fitting.regressor import inertial_parameters, regressor
from hpf_model.anatomy import FEET, INDEX
from hpf_model.bodies import Masses
from hpf_wearables.samples import Motion

_AT_A_TIME = 500  # frames, whose regressors take 5 MB
_SHORTEST = 0.3  # [s] that say anything
# The mean of an acceleration's error falls as one over the time. By then [s] it is like a bias.
_BIAS_TIME = 2.0


@dataclass(frozen=True, eq=False)
class Misfit:
    """With q = (p, -1), the mean square of the balance's error along axis k is q^T squares[k] q."""

    squares: Array  # (6, 231, 231)
    seconds: float  # of the trial that it is made of

    def rms(self, masses: Masses) -> Array:
        """(6,): the force [N] and the moment about the pelvis [N m] that a body leaves."""
        extended = np.append(inertial_parameters(masses), -1.0)
        return np.sqrt(np.maximum(self.squares @ extended @ extended, 0.0))


def trial_misfit(
    motion: Motion, wrenches: Mapping[str, Array], *, rate: float, mass: float, table: Masses
) -> Misfit | None:
    """Of the frames without another support or a load, or None if there are too few.

    `wrenches` are on each link in its frame, with NaN in frames that are not to be used. The
    sensors' steady error is kept out of the body: a horizontal one is a bias at the feet, and a
    vertical one a gain.
    """
    measured = _about_pelvis(motion, wrenches)
    parameters = mass * inertial_parameters(table)
    needed = np.vstack([rows[:, :3] @ parameters for _, rows in _regressors(motion)])
    unexplained = measured[:, :3] - needed
    weight = mass * GRAVITY
    free = free_frames(unexplained / weight, rate)
    seconds = float(free.sum() / rate)
    if seconds < _SHORTEST:
        return None
    *bias, excess = unexplained[free].mean(axis=0)
    trust = seconds**2 / (seconds**2 + _BIAS_TIME**2)
    measured -= _at_the_feet(motion, trust * np.array([*bias, 0.0]))
    measured /= 1 + excess / weight

    squares = np.zeros((6, len(parameters) + 1, len(parameters) + 1))
    for frames, rows in _regressors(motion):
        extended = np.dstack([mass * rows, measured[frames]])[free[frames]]
        squares += extended.transpose(1, 2, 0) @ extended.transpose(1, 0, 2)
    return Misfit(squares / free.sum(), seconds)


def _regressors(motion: Motion) -> Iterator[tuple[slice, Array]]:
    for start in range(0, len(motion), _AT_A_TIME):
        frames = slice(start, start + _AT_A_TIME)
        yield frames, regressor(motion[frames])


def _about_pelvis(motion: Motion, wrenches: Mapping[str, Array]) -> Array:
    """(frames, 6): their sum, in world axes."""
    total = np.zeros((len(motion), 6))
    for link, wrench in wrenches.items():
        in_world = rotations.rotate_wrench(motion.orientations[:, INDEX[link]], wrench)
        total += in_world
        total[:, 3:] += np.cross(_from_pelvis(motion, link), in_world[:, :3])
    return total


def _at_the_feet(motion: Motion, force: Array) -> Array:
    lever = np.mean([_from_pelvis(motion, foot) for foot in FEET], axis=0)
    return np.hstack([np.broadcast_to(force, lever.shape), np.cross(lever, force)])


def _from_pelvis(motion: Motion, link: str) -> Array:
    return motion.positions[:, INDEX[link]] - motion.positions[:, INDEX["Pelvis"]]
