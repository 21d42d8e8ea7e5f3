"""Moments that put a foot's centre of pressure off its sole."""

from collections.abc import Iterator

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_model.anatomy import FEET
from hpf_wearables.files.forces.channel import WRENCH_PARTS

_LOADED = 0.3  # share of the usual peak, from which the centre is well defined
_LEAST_LOAD = 80.0  # [N]: more than rests on a foot of someone who sits or kneels
# [m] ahead of the ankle, generously.
_HEEL = -0.12
_TOE = 0.3
_UNDER_THE_ANKLE = -0.02
_HALF_WIDTH = 0.1  # [m]
_ABSURD = 1.0  # [m]
_SHORTEST_STANCE = 0.3  # [s], in all
_MOST_OUTSIDE = 0.25  # share of the stance


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    if evidence.forces.from_plates and evidence.causes:
        return  # those of another trial are off the soles too
    survey = evidence.survey
    is_loaded = survey.vertical > max(_LOADED * survey.usual_peak, _LEAST_LOAD)
    for side, foot in enumerate(FEET):
        if is_loaded[:, side].sum() < _SHORTEST_STANCE * evidence.recording.rate:
            continue
        parts = evidence.forces.measured_parts.get(foot, WRENCH_PARTS)
        ahead, aside = survey.pressure_centre[is_loaded[:, side], side].T
        if "my" in parts:
            yield from _along_the_sole(foot, ahead)
        if "mx" in parts:
            yield from _across_the_sole(foot, aside)


def _along_the_sole(foot: str, ahead: Array) -> Iterator[Finding]:
    distance = float(np.median(np.abs(ahead)))
    if distance > _ABSURD:
        raise InputError(
            f"the moments have the wrong unit or origin: they put the centre of pressure of {foot} "
            f"{distance:.3g} m from its ankle",
            remedy="Give moments in N m, not N mm, and about the ankle.",
        )
    outside = np.mean((ahead < _HEEL) | (ahead > _TOE))
    stays_behind = np.percentile(ahead, 90) < _UNDER_THE_ANKLE
    if outside > _MOST_OUTSIDE or stays_behind:
        yield Finding(
            "force_frame",
            f"The centre of pressure of {foot} is behind the ankle or off the sole for much of its "
            "stance. Check the sign of the moments, and that they are about the ankle.",
        )


def _across_the_sole(foot: str, aside: Array) -> Iterator[Finding]:
    distance = float(np.median(np.abs(aside)))
    if distance > _HALF_WIDTH:
        yield Finding(
            "force_frame",
            f"The centre of pressure of {foot} is {distance:.2f} m to its side, off the sole. "
            "The moments seem uncalibrated, and so will the leg's torques be.",
        )
