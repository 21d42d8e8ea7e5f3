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
from hpf_dynamics.misfit.causes import UNKNOWN, Cause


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
        causes = _widened(causes, evidence)
    return [as_finding(cause, _options_in_effect(evidence)) for cause in causes]


def _widened(causes: list[Cause], evidence: ForceEvidence) -> list[Cause]:
    """Someone else's forces misfit only in vigorous motion, but weigh wrongly all along."""
    unknown = [cause for cause in causes if cause.kind == UNKNOWN]
    if not unknown:
        return causes
    time = evidence.recording.time
    first, last = unknown[0], unknown[-1]
    if weighs_otherwise(evidence, np.ones(len(time), bool)):
        return [dataclasses.replace(first, is_throughout=True)]
    causes = list(causes)
    if weighs_otherwise(evidence, time < first.start):
        causes[causes.index(first)] = dataclasses.replace(first, start=float(time[0]))
    elif weighs_otherwise(evidence, time > last.stop):
        causes[causes.index(last)] = dataclasses.replace(last, stop=float(time[-1]))
    return causes


def _options_in_effect(evidence: ForceEvidence) -> ForceOptions | None:
    found = evidence.forces.offset
    if evidence.options is None or found is None:
        return evidence.options
    return dataclasses.replace(evidence.options, time_offset=found.seconds)
