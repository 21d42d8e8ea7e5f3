"""Forces that cannot be the ground's on a person, in newtons."""

import numpy as np

from hpf_core.arrays import GRAVITY
from hpf_core.errors import InputError
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.survey import Survey
from hpf_model.anatomy import FEET

_PULLING = -0.05  # a foot's mean force, as a share of the usual peak
_LEAST_PEAK = 15.0 * GRAVITY  # [N]: a small child who stands
_LEAST_SEATED_PEAK = 10.0  # [N]: more than anyone weighs in kN or body weights
_MOST_PEAK = 4 * 300.0 * GRAVITY  # [N]: a very heavy person who lands


def check(evidence: ForceEvidence) -> list[Finding]:
    vertical = evidence.survey.vertical
    peak = evidence.survey.usual_peak
    means = np.nan_to_num(vertical[np.isfinite(vertical).any(axis=1)]).mean(axis=0)
    for foot, mean in zip(FEET, means, strict=True):
        if mean < _PULLING * peak:
            raise InputError(
                f"the forces have the wrong sign: the ground pulls {foot} down with "
                f"{-mean:.4g} on average",
                remedy="Give the ground's wrench on the foot, with z up: negate the columns.",
            )
    if peak == 0:
        raise InputError("the forces are all zero")
    if peak >= _MOST_PEAK or _is_too_light(evidence.survey):
        raise InputError(
            f"the forces have the wrong unit, or z is not up: the feet carry about {peak:.4g}, "
            "which is no person's weight in newtons",
            remedy="Give forces in N and moments in N m, not kN, kgf or body weights.",
        )
    return []


def _is_too_light(survey: Survey) -> bool:
    """A seat or the knees may bear nearly all the weight of someone who is not upright."""
    upright_totals = np.nansum(survey.vertical[survey.upright], axis=1)
    if not len(upright_totals):
        return survey.usual_peak <= _LEAST_SEATED_PEAK
    return max(survey.usual_peak, float(np.median(upright_totals))) <= _LEAST_PEAK
