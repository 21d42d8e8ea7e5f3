"""Tracks of a recording, whose size does not grow with its length."""

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.forces.types import TrialForces
from hpf_dynamics.misfit.track import Body, Track, stride_for, track_of
from hpf_model.anatomy import FEET
from hpf_wearables import Recording
from hpf_wearables.recording import BLOCK_FRAMES
from hpf_wearables.samples import Motion

_LONGEST = 90.0  # [s] in one track
_EXCERPTS = 12
_FEWEST_ROWS = 3


def is_long_enough(recording: Recording) -> bool:
    """To make a track of."""
    return len(recording) > _FEWEST_ROWS * stride_for(recording.rate)


def tracks_in_turn(
    recording: Recording, forces: TrialForces, mass: float | None = None
) -> Iterator[Track]:
    """The whole recording, in equal parts."""
    for part in _parts(recording, math.ceil(len(recording) / (_LONGEST * recording.rate))):
        yield _track(recording, forces, mass, [part])


def spread_track(recording: Recording, forces: TrialForces, mass: float | None = None) -> Track:
    """The whole recording, or excerpts from all over a long one.

    Without any series in `forces`, the wrenches are NaN.
    """
    if len(recording) <= _LONGEST * recording.rate:
        return _track(recording, forces, mass, _parts(recording, 1))
    length = round(_LONGEST * recording.rate / _EXCERPTS)
    starts = np.linspace(0, len(recording) - length, _EXCERPTS).astype(int)
    return _track(recording, forces, mass, [range(start, start + length) for start in starts])


def _parts(recording: Recording, count: int) -> list[range]:
    edges = np.linspace(0, len(recording), count + 1).astype(int)
    return [range(start, stop) for start, stop in itertools.pairwise(edges)]


def _track(
    recording: Recording, forces: TrialForces, mass: float | None, parts: Sequence[range]
) -> Track:
    stride = stride_for(recording.rate)
    kept = [part[::stride] for part in parts]
    frames = np.concatenate(kept)
    rate = recording.rate / stride
    wrenches = np.concatenate([_wrenches(forces, recording.time[part], rate) for part in kept])
    wrenches[forces.missed[frames]] = np.nan
    track = track_of(
        Body.of(recording.skeleton),
        _poses(recording, kept),
        wrenches,
        mass=mass,
        from_plates=forces.from_plates,
        is_whole=not forces.measured_parts,
    )
    after_breaks = np.searchsorted(frames, recording.breaks).clip(1, len(frames) - 1)
    track.needed[after_breaks] = track.needed[after_breaks - 1] = np.nan
    return track


def _wrenches(forces: TrialForces, time: Array, rate: float) -> Array:
    if not forces.series:
        return np.full((len(time), len(FEET), 6), np.nan)
    return np.stack([forces.series[foot].resample(time, rate) for foot in FEET], axis=1)


def _poses(recording: Recording, parts: Sequence[range]) -> Motion:
    time, positions, orientations = [], [], []
    for part in parts:
        length = BLOCK_FRAMES // part.step
        for first in range(0, len(part), length):
            block = part[first : first + length]
            poses = recording.poses(slice(block[0], block[-1] + 1))
            time.append(poses.time[:: part.step])
            positions.append(poses.positions[:: part.step].copy())
            orientations.append(poses.orientations[:: part.step].copy())
    return Motion(np.concatenate(time), np.concatenate(positions), np.concatenate(orientations))
