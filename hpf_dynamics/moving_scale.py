"""Weigh a person who never stands still, by the balance of vertical momentum.

    m = ∫ w F dt / ∫ w (dv + g dt)

F is both feet's force, and v the centre of mass's upward speed. The weight w fades to zero at the
ends of each measured spell, so no single frame's speed matters. The mean force alone would not do:
it is the weight only if a trial ends at the speed with which it began.
"""

from typing import NamedTuple

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Mask, true_runs
from hpf_dynamics.forces.survey import Survey
from hpf_model.anatomy import MASS_SHARES, PARENTS
from hpf_wearables.recording import BLOCK_FRAMES, Recording

_FADE_TIME = 0.25  # [s]
_LONGEST_STEP = 0.15  # [s] between frames, beyond which the speed is unknown
_SEATED_SPEED = 0.5  # [m/s] that a pelvis on a seat stays under
_SCALE_ERROR = 0.06  # share of the mass: the sensors' gain, and the clothes
_SPEED_ERROR = 0.25  # [m/s] in a spell's change of speed: soft tissue, and the model's masses
_PARTS = 4
_SHORTEST_PART = 1.0  # [s]
_WIDEST_TOLERANCE = 0.4  # share of the mass


class Weighing(NamedTuple):
    mass: float  # [kg]
    tolerance: float  # [kg]


def weigh_in_motion(recording: Recording, survey: Survey) -> list[Weighing]:
    """Over all frames in which no seat can bear weight, and then over parts of them.

    The hands may bear a load in some parts. The list is empty if the frames say too little.
    """
    periods = np.diff(recording.time)
    heights, pelvis = _centre_heights_and_pelvis(recording)
    speeds = np.diff(heights) / periods
    # From here on, a row for each frame but the first and the last.
    durations = (periods[:-1] + periods[1:]) / 2
    impulses_per_kg = np.diff(speeds) + GRAVITY * durations
    impulses = survey.vertical[1:-1].sum(axis=1) * durations
    impulses -= survey.carried[1:-1] * impulses_per_kg
    known = np.isfinite(impulses + impulses_per_kg) & (durations < _LONGEST_STEP)
    spells = true_runs(known & _unseated(survey.upright, pelvis, periods)[1:-1])

    def weigh(spells: list[slice]) -> Weighing | None:
        return _weigh(impulses, impulses_per_kg, durations, spells)

    if (whole := weigh(spells)) is None:
        return []
    length = max(round(_SHORTEST_PART * recording.rate), len(durations) // _PARTS)
    parts = (
        weigh([slice(start, start + length)])
        for spell in spells
        for start in range(spell.stop - length, spell.start - 1, -length)
    )
    return [whole, *filter(None, parts)]


def _weigh(
    impulses: Array, impulses_per_kg: Array, durations: Array, spells: list[slice]
) -> Weighing | None:
    impulse = impulse_per_kg = squared_errors = 0.0
    for spell in spells:
        weights = _fading(durations[spell])
        impulse += float(weights @ impulses[spell])
        impulse_per_kg += float(weights @ impulses_per_kg[spell])
        squared_errors += (weights.max() * _SPEED_ERROR) ** 2
    speed_error = np.sqrt(squared_errors)
    if speed_error >= (_WIDEST_TOLERANCE - _SCALE_ERROR) * impulse_per_kg:
        return None
    mass = float(impulse / impulse_per_kg)
    return Weighing(mass, mass * float(_SCALE_ERROR + speed_error / impulse_per_kg))


def _unseated(upright: Mask, pelvis: Array, periods: Array) -> Mask:
    """The upright frames, and the crouches that are passed through quickly, as in a landing."""
    speeds = np.linalg.norm(np.diff(pelvis, axis=0), axis=1) / periods
    unseated = upright.copy()
    for crouch in true_runs(~upright[:-1]):
        unseated[crouch] = np.median(speeds[crouch]) > _SEATED_SPEED
    return unseated


def _fading(durations: Array) -> Array:
    """Weights that rise from a spell's start and fall to its end."""
    elapsed = np.cumsum(durations) - durations / 2
    from_an_end = np.minimum(elapsed, durations.sum() - elapsed)
    return np.sin(np.pi / 2 * np.minimum(from_an_end / _FADE_TIME, 1.0)) ** 2


def _centre_heights_and_pelvis(recording: Recording) -> tuple[Array, Array]:
    heights = np.empty(len(recording))
    pelvis = np.empty((len(recording), 3), np.float32)
    for start in range(0, len(recording), BLOCK_FRAMES):
        frames = slice(start, start + BLOCK_FRAMES)
        positions = recording.poses(frames).positions
        heights[frames] = centres_of_mass(positions)[:, 2]
        pelvis[frames] = positions[:, 0]
    return heights, pelvis


def centres_of_mass(positions: Array) -> Array:
    """[m], with half of each segment's mass at its own joint, and half at its children's."""
    shares = np.array(MASS_SHARES)
    for segment, share in enumerate(MASS_SHARES):
        children = np.flatnonzero(np.equal(PARENTS, segment))
        if len(children):
            shares[segment] -= share / 2
            shares[children] += share / 2 / len(children)
    return shares @ positions
