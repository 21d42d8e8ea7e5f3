"""What the checks are shown."""

from dataclasses import dataclass

from hpf_dynamics.forces.survey import Survey
from hpf_dynamics.forces.types import TrialForces
from hpf_wearables import Recording


@dataclass(frozen=True, kw_only=True, eq=False)
class ForceEvidence:
    """A trial with measured forces, before it is estimated."""

    recording: Recording
    forces: TrialForces
    survey: Survey
    mass: float | None  # [kg]
    mass_is_weighed: bool  # in this trial's quiet standing


@dataclass(frozen=True, kw_only=True)
class FitEvidence:
    """How well the estimate fits what was measured: RMS errors over the trial."""

    mass: float  # [kg]
    orientation_error: float  # [degrees]
    residual_force: float  # [N]
