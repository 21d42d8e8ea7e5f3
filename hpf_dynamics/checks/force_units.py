"""Forces that cannot be the ground's on a person, in newtons."""

import dataclasses

import numpy as np

from hpf_core.arrays import GRAVITY
from hpf_core.errors import InputError
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.survey import Survey
from hpf_dynamics.misfit.frames import Y_UP_MISREADINGS, bearing_axis
from hpf_dynamics.misfit.recorded import is_long_enough, spread_track
from hpf_model.anatomy import FEET

_PULLING = -0.05  # a foot's mean force, as a share of the usual peak
_MOSTLY_UP = 0.7  # share of the force that is vertical, under someone upright
_LEAST_PEAK = 15.0 * GRAVITY  # [N]: a small child who stands
_LEAST_SEATED_PEAK = 10.0  # [N]: more than anyone weighs in kN or body weights
_MOST_PEAK = 4 * 300.0 * GRAVITY  # [N]: a very heavy person who lands


def check(evidence: ForceEvidence) -> list[Finding]:
    survey = evidence.survey
    if not np.nan_to_num(survey.force_size).any():
        raise InputError("the forces are all zero")
    if any(cause.kind in Y_UP_MISREADINGS for cause in evidence.causes):
        survey = dataclasses.replace(survey, vertical=survey.force_size)
    elif _is_mostly_shear(survey) and is_long_enough(evidence.recording):
        _require_z_up(evidence)
    _require_pushing(survey)
    peak = survey.usual_peak
    if peak >= _MOST_PEAK or _is_too_light(survey):
        raise InputError(
            f"the forces have the wrong unit: the feet carry about {peak:.4g}, "
            "which is no person's weight in newtons",
            remedy="Give forces in N and moments in N m, not kN, kgf or body weights.",
        )
    return []


def _is_mostly_shear(survey: Survey) -> bool:
    vertical = np.nansum(np.abs(survey.vertical[survey.upright]))
    return bool(vertical < _MOSTLY_UP * np.nansum(survey.force_size[survey.upright]))


def _require_z_up(evidence: ForceEvidence) -> None:
    axis = "xyz"[bearing_axis(spread_track(evidence.recording, evidence.forces))]
    if axis != "z":
        flag = "Use --force-axes y-up or world-y-up."
        raise InputError(
            f"the forces have {axis} up, not z: that axis bears the weight",
            remedy=flag if axis == "y" else "Give them with z up and x ahead.",
        )


def _require_pushing(survey: Survey) -> None:
    vertical = survey.vertical
    means = np.nan_to_num(vertical[np.isfinite(vertical).any(axis=1)]).mean(axis=0)
    for foot, mean in zip(FEET, means, strict=True):
        if mean < _PULLING * survey.usual_peak:
            raise InputError(
                f"the forces have the wrong sign: the ground pulls {foot} down with "
                f"{-mean:.4g} on average",
                remedy="Give the ground's wrench on the foot, with z up: negate the columns.",
            )


def _is_too_light(survey: Survey) -> bool:
    """A seat or the knees may bear nearly all the weight of someone who is not upright."""
    upright_totals = np.nansum(survey.vertical[survey.upright], axis=1)
    if not len(upright_totals):
        return survey.usual_peak <= _LEAST_SEATED_PEAK
    return max(survey.usual_peak, float(np.median(upright_totals))) <= _LEAST_PEAK
