"""Every check, in the order of running. A check yields findings, or raises an `InputError`."""

from hpf_dynamics.checks import (
    force_coverage,
    force_mismatch,
    force_units,
    mass,
    model_fit,
    pressure_centre,
    swapped_feet,
)
from hpf_dynamics.checks.evidence import FitEvidence, ForceEvidence
from hpf_dynamics.checks.finding import Finding

FORCE_CHECKS = (
    force_coverage.check,
    force_units.check,
    pressure_centre.check,
    swapped_feet.check,
    mass.check,
)
FIT_CHECKS = (
    model_fit.check,
    force_mismatch.check,
)


def check_forces(evidence: ForceEvidence) -> list[Finding]:
    return [finding for check in FORCE_CHECKS for finding in check(evidence)]


def check_fit(evidence: FitEvidence) -> list[Finding]:
    return [finding for check in FIT_CHECKS for finding in check(evidence)]
