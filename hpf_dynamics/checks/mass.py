"""A body mass that is unknown, or that the forces contradict."""

from collections.abc import Iterator

import numpy as np

from hpf_core.arrays import GRAVITY, Mask, true_runs
from hpf_core.errors import InputError
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.checks.held_load import check_held_load
from hpf_dynamics.checks.misfit import as_finding
from hpf_dynamics.forces.survey import Survey
from hpf_dynamics.misfit.frames import Y_UP_MISREADINGS
from hpf_dynamics.moving_scale import weigh_in_motion

_REFUSED_RATIO = (0.6, 1.8)  # of the supported mass to the stated one
_STANDING_TOLERANCE = 1.0  # [kg], which reads as 10 N in the hands


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    if any(cause.kind in Y_UP_MISREADINGS for cause in evidence.causes):
        if evidence.mass is None or evidence.mass_is_weighed:
            finding = as_finding(evidence.causes[0], evidence.options)
            raise InputError("the forces cannot weigh the person", remedy=finding.message)
        return
    if evidence.mass is None:
        cause = "the trial has no quiet standing to take the body mass from"
        raise InputError(cause, remedy="Give --mass.")
    if evidence.causes:
        # Only quiet standing is left to go by, and only if the forces are this trial's.
        if evidence.is_explained and evidence.survey.standing_masses:
            yield from _against_support(evidence, evidence.mass)
        return
    if evidence.mass_is_weighed:
        yield from _against_later_standing(evidence.survey, evidence.mass)
        if not evidence.survey.carried.any():
            yield from check_held_load(evidence)
    yield from _against_support(evidence, evidence.mass)


def weighs_otherwise(evidence: ForceEvidence, frames: Mask) -> bool:
    """Whether there is quiet standing in `frames`, and none of it agrees with the mass."""
    survey = evidence.survey
    masses = survey.vertical.sum(axis=1) / GRAVITY - survey.carried
    standing = [float(np.median(masses[spell])) for spell in true_runs(survey.quiet & frames)]
    if evidence.mass is None or not standing:
        return False
    return min(abs(mass - evidence.mass) for mass in standing) > _STANDING_TOLERANCE


def _against_later_standing(survey: Survey, mass: float) -> Iterator[Finding]:
    lightest = min(survey.standing_masses)
    if mass - lightest >= _STANDING_TOLERANCE:
        yield Finding(
            "mass",
            f"The mass, {mass:.1f} kg, is from the first quiet standing, but a later one weighs "
            f"{lightest:.1f} kg. If the trial starts with a load in hand, give --mass or --load.",
        )


def _against_support(evidence: ForceEvidence, mass: float) -> Iterator[Finding]:
    survey = evidence.survey
    if survey.standing_masses:
        supported = min(survey.standing_masses, key=lambda standing: abs(standing - mass))
        agrees = abs(supported - mass) <= _STANDING_TOLERANCE
        when = "in quiet standing"
    elif weighings := weigh_in_motion(evidence.recording, survey):
        supported = weighings[0].mass
        agrees = any(abs(each.mass - mass) <= each.tolerance for each in weighings)
        when = "by the balance of momentum"
    else:
        return
    if agrees:
        return
    if survey.carried.any():
        when += " besides the declared load"
    cause = f"the shoes carry {supported:.1f} kg {when}, which contradicts a mass of {mass:g} kg"
    lowest, highest = _REFUSED_RATIO
    if not lowest < supported / mass < highest:
        remedy = "Check that the mass is in kilograms and the forces' unit is the newton."
        raise InputError(cause, remedy=remedy)
    yield Finding("mass", f"Check the mass: {cause}. The difference shows as a load in the hands.")
