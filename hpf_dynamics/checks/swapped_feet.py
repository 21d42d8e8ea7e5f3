"""Insoles that load the foot in the air. Whole wrenches show a swap by their moments."""

from collections.abc import Iterator

import numpy as np

from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding

_LIFTED = 0.06  # [m] above the other ankle
_FEWEST_FRAMES = 3


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    if not evidence.forces.measured_parts:
        return
    vertical = evidence.survey.vertical
    both_measured = np.isfinite(vertical).all(axis=1, keepdims=True)
    is_higher = (evidence.survey.ankle_height > _LIFTED) & both_measured
    is_lower = is_higher[:, ::-1]
    if is_higher.sum() >= _FEWEST_FRAMES and vertical[is_higher].mean() > vertical[is_lower].mean():
        yield Finding(
            "force_frame",
            "The higher foot carries more than the lower one. Unless the person is on stairs, "
            "left and right are swapped, or the forces are not on the motion's clock.",
        )
