"""A trial's forces against its motion: the one best name for whatever misfit there is."""

import dataclasses

import numpy as np

from hpf_core.errors import InputError
from hpf_dynamics.checks import pressure_centre, swapped_feet
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.checks.mass import weighs_otherwise
from hpf_dynamics.checks.misfit import as_finding
from hpf_dynamics.forces.types import ForceOptions
from hpf_dynamics.misfit.causes import UNKNOWN


def check_usable(evidence: ForceEvidence) -> list[Finding]:
    """Plates that are far enough off seem to be missed by every step."""
    if evidence.forces.missed.any() and np.isnan(evidence.survey.vertical).all():
        remedy = "Check --time-offset and --lab-transform."
        if evidence.is_explained:
            remedy = as_finding(evidence.causes[0], _options_in_effect(evidence)).message
        raise InputError("no step has the force that the motion needs", remedy=remedy)
    return []


def check(evidence: ForceEvidence) -> list[Finding]:
    causes = evidence.causes
    if not evidence.is_explained:
        if symptoms := [*pressure_centre.check(evidence), *swapped_feet.check(evidence)]:
            return symptoms
        unknown = [cause for cause in causes if cause.kind == UNKNOWN]
        if unknown and weighs_otherwise(evidence):  # then they are someone else's
            causes = [dataclasses.replace(unknown[0], is_throughout=True)]
    return [as_finding(cause, _options_in_effect(evidence)) for cause in causes]


def _options_in_effect(evidence: ForceEvidence) -> ForceOptions | None:
    found = evidence.forces.offset
    if evidence.options is None or found is None:
        return evidence.options
    return dataclasses.replace(evidence.options, time_offset=found.seconds)
