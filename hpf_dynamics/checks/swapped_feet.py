"""Forces that load the foot in the air."""

from collections.abc import Iterator

import numpy as np

from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding

_LIFTED = 0.06  # [m] above the other ankle
_FEWEST_FRAMES = 3


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    vertical = evidence.survey.vertical
    both_measured = np.isfinite(vertical).all(axis=1, keepdims=True)
    is_higher = (evidence.survey.ankle_height > _LIFTED) & both_measured
    is_lower = is_higher[:, ::-1]
    if is_higher.sum() >= _FEWEST_FRAMES and vertical[is_higher].mean() > vertical[is_lower].mean():
        yield Finding(
            "force_mismatch",
            "The higher foot carries more than the lower one. Unless the person is on stairs, "
            "left and right are swapped, or the forces are not on the motion's clock.",
        )
