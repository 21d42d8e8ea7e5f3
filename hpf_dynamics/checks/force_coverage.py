"""Parts of the motion that have no measured force."""

from collections.abc import Iterator

import numpy as np

from hpf_core.errors import InputError
from hpf_dynamics.checks.evidence import ForceEvidence
from hpf_dynamics.checks.finding import Finding, spans_as_text
from hpf_model.anatomy import FEET


def check(evidence: ForceEvidence) -> Iterator[Finding]:
    time = evidence.recording.time
    faulty = evidence.survey.faulty  # which has a finding of its own
    missed = evidence.forces.missed & ~faulty
    unmeasured = np.isnan(evidence.survey.vertical) & ~faulty
    in_a_gap = np.asarray((unmeasured & ~missed).any(axis=1))
    if in_a_gap.all() or unmeasured.all():
        raise InputError("the forces do not overlap the motion", place="column time")
    if in_a_gap.any():
        spans = spans_as_text(time, in_a_gap)
        message = f"There are no forces from {spans}. Torques are left empty there."
        yield Finding.during("force_gap", message, time, in_a_gap)
    for foot, beside_plates in zip(FEET, missed.T, strict=True):
        if beside_plates.any():
            spans = spans_as_text(time, beside_plates)
            message = (
                f"{foot} misses the plates from {spans}. Its force is predicted there. If it did "
                "stand on a plate, that one is dead: check its amplifier and its channels."
            )
            yield Finding.during("force_gap", message, time, beside_plates)
