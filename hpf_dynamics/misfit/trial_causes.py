"""The causes of misfit in a recording of any length."""

import dataclasses
import itertools
import math

import numpy as np

from hpf_dynamics.forces.types import TrialForces
from hpf_dynamics.misfit.causes import PAUSE, Cause, find_causes, find_sole_cause
from hpf_dynamics.misfit.recorded import is_long_enough, spread_track, tracks_in_turn
from hpf_wearables import Recording

_MOST_SPELLS = 5  # more of them than that make one


def trial_causes(recording: Recording, forces: TrialForces, mass: float | None) -> list[Cause]:
    """Part by part. If any of several parts misfits, one cause is sought for them all."""
    if not is_long_enough(recording):
        return []
    if forces.from_plates and forces.missed.any():
        # A step also seems to miss the plates if they are late.
        unmasked = dataclasses.replace(forces, missed=np.zeros_like(forces.missed))
        if overall := _one_for_all(recording, unmasked, mass):
            return overall
    of_parts = [find_causes(track) for track in tracks_in_turn(recording, forces, mass)]
    causes = list(itertools.chain(*of_parts))
    if causes and len(of_parts) > 1:
        if overall := _one_for_all(recording, forces, mass):
            return overall
        causes = [dataclasses.replace(cause, is_throughout=False) for cause in causes]
    joined = _joined(causes, PAUSE)
    return joined if len(joined) <= _MOST_SPELLS else _joined(causes, math.inf)


def _one_for_all(recording: Recording, forces: TrialForces, mass: float | None) -> list[Cause]:
    cause = find_sole_cause(spread_track(recording, forces, mass))
    return [cause] if cause else []


def _joined(causes: list[Cause], pause: float) -> list[Cause]:
    """Those of one kind that are less than `pause` [s] apart, with the first one's values."""
    joined: list[Cause] = []
    for cause in sorted(causes, key=lambda cause: (cause.kind, cause.start)):
        if joined and joined[-1].kind == cause.kind and cause.start - joined[-1].stop < pause:
            joined[-1] = dataclasses.replace(joined[-1], stop=cause.stop)
        else:
            joined.append(cause)
    return sorted(joined, key=lambda cause: cause.start)
