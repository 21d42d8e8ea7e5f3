"""What the checks are shown."""

import functools
from dataclasses import dataclass

from hpf_dynamics.forces.survey import Survey
from hpf_dynamics.forces.types import ForceOptions, TrialForces
from hpf_dynamics.misfit.causes import UNKNOWN, Cause
from hpf_dynamics.misfit.trial_causes import trial_causes
from hpf_wearables import Recording


@dataclass(frozen=True, kw_only=True, eq=False)
class ForceEvidence:
    """A trial with measured forces, before it is estimated."""

    recording: Recording
    forces: TrialForces
    survey: Survey
    mass: float | None  # [kg]
    mass_is_weighed: bool  # in this trial's quiet standing
    options: ForceOptions | None = None  # by which the forces were read from files, if they were

    @functools.cached_property
    def causes(self) -> list[Cause]:
        """Of any misfit between forces and motion."""
        return trial_causes(self.recording, self.forces, self.mass)

    @property
    def is_explained(self) -> bool:
        """One mistake is known to spoil all the forces, so its symptoms need no other name."""
        return any(cause.is_throughout and cause.kind != UNKNOWN for cause in self.causes)


@dataclass(frozen=True, kw_only=True)
class FitEvidence:
    """How well the estimate fits what was measured."""

    orientation_error: float  # [degrees], RMS over the trial
