"""Forces and motion that disagree for no known cause."""

from collections.abc import Iterator

from hpf_core.arrays import GRAVITY
from hpf_dynamics.checks.evidence import FitEvidence
from hpf_dynamics.checks.finding import Finding

_MOST_RESIDUAL = 0.2  # body weights, RMS


def check(evidence: FitEvidence) -> Iterator[Finding]:
    if evidence.residual_force > _MOST_RESIDUAL * evidence.mass * GRAVITY:
        yield Finding(
            "force_mismatch",
            f"Forces and motion disagree by {evidence.residual_force:.0f} N RMS. Check that "
            "they are of one trial, on one clock, and that nothing else bears weight.",
        )
