"""Turn the files and options of `hpf estimate` into a checked trial."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hpf.config import Config
from hpf.trial.request import KnownLoad, TrialRequest
from hpf_core.arrays import Array, Mask, true_runs
from hpf_core.errors import InputError
from hpf_core.yaml_file import load_parameters
from hpf_dynamics.checks import plausibility
from hpf_dynamics.checks.untracked import legs_untracked
from hpf_dynamics.forces.loading import ForceOptions, TrialForces
from hpf_dynamics.forces.survey import survey
from hpf_dynamics.segments import check_human
from hpf_model import Model, Skeleton, human_model, load_model
from hpf_model.anatomy import FEET
from hpf_model.human import NOMINAL_MASS, check_mass
from hpf_model.urdf import with_mass
from hpf_ros.bags.models import recorded_model
from hpf_ros.bags.reader import Bag, is_bag
from hpf_ros.bags.recordings import read_bag
from hpf_wearables import Recording, read_motion

_UNWEIGHED = (
    "There are no torques, because neither ground forces nor the mass were given: use --forces, "
    "or --mass to predict them."
)
_UPPER_BODY = (
    "The legs were not tracked, so there are torques for the arms, the neck and the trunk only, "
    "and no ground forces."
)
_UNUSED_FORCES = "The measured forces were not used: they cannot be placed without the legs."
_UNWEIGHED_UPPER_BODY = "There are no torques. The legs were not tracked, so give --mass."
_PREDICTED = (
    "The ground forces are predicted from the motion, not measured. A load in the hands cannot be "
    "sensed: give it with --load."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """What the estimators need."""

    recording: Recording
    forces: TrialForces
    loads: list[KnownLoad]
    model: Model
    mass: float | None  # without it there are no torques
    mass_source: str
    upper_body: bool
    ik: str
    config: Config
    warnings: list[str]

    @property
    def force_source(self) -> str:
        if self.mass is None or self.upper_body:
            return "none"
        return "measured" if self.forces.series else "predicted"


def load_trial(request: TrialRequest) -> Trial:
    """Read and check everything, before anything is estimated."""
    if request.mass is not None:
        check_mass(request.mass)
    config = load_parameters(Config, request.config) if request.config else Config()
    loads, options = request.parsed_loads(), _force_options(request, config)
    model = _load_human(request.model, request.dof) if request.model else None
    mass, source = request.mass, "given"
    if is_bag(request.motion):
        bag = Bag(request.motion, request.namespace)
        recording, recorded = read_bag(bag)
        if model is None and (known := recorded_model(bag)):
            model = None if request.dof else known
            mass, source = (mass, source) if mass else (known.mass, "from the bag")
    else:
        recording, recorded = read_motion(request.motion), []
    warnings = [*recording.warnings, *_gap_warnings(recording, config)]
    upper_body, forces = legs_untracked(recording), TrialForces(recording, options)
    if not upper_body:
        forces.series = {series.link: series for series in recorded}
        forces.read(request.forces)
    if forces.series:
        try:
            mass, source = _check_forces(forces, recording, options, mass, source, model)
        except InputError as error:
            raise error.within(", ".join(map(str, request.forces or [request.motion]))) from None
    else:
        if mass is None:
            mass, source = (model.mass, "from the model") if model else (None, "unknown")
        if upper_body:
            warnings.append(_UPPER_BODY if mass else _UNWEIGHED_UPPER_BODY)
            warnings += [_UNUSED_FORCES] * bool(request.forces or recorded)
        else:
            warnings.append(_PREDICTED if mass else _UNWEIGHED)
    warnings += forces.warnings
    return Trial(
        recording=recording,
        forces=forces,
        loads=loads,
        model=_fitted_model(model, recording.skeleton, mass, request.dof, warnings),
        mass=mass,
        mass_source=source,
        upper_body=upper_body,
        ik=request.ik,
        config=config,
        warnings=warnings,
    )


def _force_options(request: TrialRequest, config: Config) -> ForceOptions:
    if not request.forces and (request.time_offset or request.lab_transform):
        raise InputError("--time-offset and --lab-transform need --forces")
    return ForceOptions(
        time_offset=request.parsed_offset(),
        lab_transform=request.parsed_transform(),
        tare=request.tare,
        mass=request.mass,
        filter=config.filter,
    )


def _load_human(path: Path, dof: int | None) -> Model:
    model = load_model(path)
    try:
        check_human(model)
    except InputError as error:
        raise error.within(path) from None
    if dof not in (None, len(model.dofs)):
        cause = f"it has {len(model.dofs)} degrees of freedom, but --dof says {dof}"
        raise InputError(cause, file=path, remedy="Leave --dof out.")
    return model


def _check_forces(
    forces: TrialForces,
    recording: Recording,
    options: ForceOptions,
    mass: float | None,
    source: str,
    model: Model | None,
) -> tuple[float, str]:
    """Adds to the forces' warnings. Returns the mass and its source."""
    for foot in set(FEET) - forces.series.keys():
        raise InputError(f"missing columns: there are forces, but none for {foot}")
    if options.tare:
        forces.tare()
    found, warnings = (
        survey(recording, forces.series, options.filter, forces.missed),
        forces.warnings,
    )
    missing = np.isnan(np.where(forces.missed, 0, found.vertical).sum(axis=1))
    if missing.all() or np.isnan(found.vertical).all():
        raise InputError("the forces do not overlap the motion", place="column time")
    if spans := _spans(recording.time, missing):
        warnings.append(f"There are no forces from {spans}. Torques are left empty there.")
    for foot, missed in zip(FEET, forces.missed.T, strict=True):
        if spans := _spans(recording.time, missed):
            warnings.append(f"{foot} misses the plates from {spans}. Its force is predicted there.")
    warnings += plausibility.check_forces(found)
    if mass is None:
        (mass, doubts), source = plausibility.standing_mass(found), "from quiet standing"
        warnings += doubts
    if mass is None and model is not None:
        mass, source = model.mass, "from the model"
    if mass is None:
        cause = "the trial has no quiet standing to take the body mass from"
        raise InputError(cause, remedy="Give --mass.")
    warnings += plausibility.check_mass(found, mass)
    return mass, source


def _fitted_model(
    given: Model | None,
    skeleton: Skeleton,
    mass: float | None,
    dof: int | None,
    warnings: list[str],
) -> Model:
    if given is None:
        return human_model(skeleton, mass or NOMINAL_MASS, dof=dof or 66)
    if mass is None or abs(mass - given.mass) < 1e-3:
        return given
    if abs(mass - given.mass) > 1.0:
        warnings.append(f"The model's masses were scaled from {given.mass:.1f} to {mass:.1f} kg.")
    return with_mass(given, mass)


def _gap_warnings(recording: Recording, config: Config) -> list[str]:
    steps = np.diff(recording.time)
    gaps = np.flatnonzero(steps > 1.5 / recording.rate)
    if not len(gaps):
        return []
    long = np.sum(steps > config.filter.longest_step(1 / recording.rate))
    return [
        f"The motion lacks frames in {len(gaps)} place(s), first after "
        f"{recording.time[gaps[0]]:.3f} s. {len(gaps) - long} short gap(s) were bridged, and the "
        f"estimate starts afresh after {long} long one(s)."
    ]


def _spans(time: Array, mask: Mask) -> str:
    runs = true_runs(mask)
    spans = ", ".join(f"{time[run.start]:.2f} to {time[run.stop - 1]:.2f} s" for run in runs[:5])
    return spans + (f" and {len(runs) - 5} more times" if len(runs) > 5 else "")
