"""A model that cannot take the measured poses."""

from collections.abc import Iterator

from hpf_dynamics.checks.evidence import FitEvidence
from hpf_dynamics.checks.finding import Finding

_MOST_ERROR = 3.0  # [degrees], RMS


def check(evidence: FitEvidence) -> Iterator[Finding]:
    error = evidence.orientation_error
    if error > _MOST_ERROR:
        yield Finding(
            "model",
            f"The model misses the measured orientations by {error:.1f} degrees RMS: its axes "
            "or limits do not allow this motion. The 66-DoF model allows any.",
        )
