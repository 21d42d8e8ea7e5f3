"""Every check, in the order of running. A check yields findings, or raises an `InputError`."""

from hpf_dynamics.checks import (
    force_bias,
    force_coverage,
    force_fit,
    force_units,
    mass,
    model_fit,
)
from hpf_dynamics.checks.evidence import FitEvidence, ForceEvidence
from hpf_dynamics.checks.finding import Finding

FORCE_CHECKS = (
    force_fit.check_usable,
    force_coverage.check,
    force_units.check,
    force_fit.check,
    force_bias.check,
    mass.check,
)
FIT_CHECKS = (model_fit.check,)


def check_forces(evidence: ForceEvidence) -> list[Finding]:
    return [finding for check in FORCE_CHECKS for finding in check(evidence)]


def check_fit(evidence: FitEvidence) -> list[Finding]:
    return [finding for check in FIT_CHECKS for finding in check(evidence)]
