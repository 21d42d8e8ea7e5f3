"""Name the cause of a misfit between forces and motion: in a trial, or in a live window."""

from dataclasses import dataclass

from hpf_dynamics.checks import force_frame, force_mismatch, force_timing
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.types import ForceOptions
from hpf_dynamics.misfit.causes import DELAY, DRIFT, UNKNOWN, Cause, find_causes
from hpf_dynamics.misfit.track import Track

_LIVE_SUSPICION = 0.7  # of the misfit that clean data may have


@dataclass(frozen=True)
class MisfitFinding(Finding):
    """Within its span, what the hands seem to bear is not to be trusted."""

    def covers(self, start: float, stop: float) -> bool:
        """Whether any of that time [s] is in its span."""
        if self.start_s is None or self.stop_s is None:
            return True
        return start < self.stop_s and stop > self.start_s


def explain(track: Track) -> list[Finding]:
    """For a live window of some seconds. It is quick, since it looks into no slight misfit."""
    return [as_finding(cause, None) for cause in find_causes(track, _LIVE_SUSPICION)]


def as_finding(cause: Cause, options: ForceOptions | None) -> Finding:
    """`options` are those by which the forces were read from files, if they were."""
    span = (None, None) if cause.is_throughout else (cause.start, cause.stop)
    if cause.kind == UNKNOWN:
        return MisfitFinding(force_mismatch.CODE, force_mismatch.describe(cause), *span)
    check = force_timing if cause.kind in (DELAY, DRIFT) else force_frame
    return MisfitFinding(check.CODE, check.describe(cause, options), *span)
