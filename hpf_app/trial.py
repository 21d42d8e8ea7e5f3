"""Turn the files and options of `hpf estimate` into a checked trial."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hpf_app.config import Config
from hpf_dynamics import plausibility
from hpf_dynamics.segments import check_human
from hpf_dynamics.survey import Survey, survey
from hpf_model import InputError, Model, Skeleton, human_model, load_model
from hpf_model.anatomy import FEET
from hpf_model.arrays import true_runs
from hpf_model.human import NOMINAL_MASS, check_mass
from hpf_model.urdf import with_mass
from hpf_model.yaml_file import load_parameters
from hpf_ros.bags.reader import Bag, is_bag
from hpf_ros.bags.recordings import read_bag
from hpf_ros.person import recorded_model
from hpf_wearables import Recording, WrenchSeries, read_mvnx, read_shoe_table


@dataclass(frozen=True, kw_only=True)
class TrialRequest:
    """What the user asked for."""

    motion: Path
    forces: tuple[Path, ...] = ()
    mass: float | None = None
    model: Path | None = None
    dof: int | None = None
    ik: str = "dynamical"
    config: Path | None = None
    namespace: str = "human"


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """What the estimators need."""

    recording: Recording
    wrenches: dict[str, WrenchSeries]  # by link; empty without forces
    model: Model
    mass: float | None
    mass_source: str
    ik: str
    config: Config
    warnings: list[str]


def load_trial(request: TrialRequest) -> Trial:
    """Read and check everything, before anything is estimated."""
    if request.mass is not None:
        check_mass(request.mass)
    config = load_parameters(Config, request.config) if request.config else Config()
    given_model = _load_human(request.model, request.dof) if request.model else None
    if is_bag(request.motion):
        bag = Bag(request.motion, request.namespace)
        recording, recorded = read_bag(bag)
        given_model = given_model or (None if request.dof else recorded_model(bag))
    else:
        recording, recorded = read_mvnx(request.motion), []
    warnings = [*recording.warnings, *_gap_warnings(recording, config)]
    wrenches = {series.link: series for series in recorded} | _read_forces(request.forces)

    mass, source = request.mass, "given"
    if wrenches:
        try:
            for foot in set(FEET) - wrenches.keys():
                raise InputError(f"there are forces, but none for {foot}")
            forces = survey(recording, wrenches, config.filter)
            warnings += _coverage_warnings(forces, recording, wrenches)
            warnings += plausibility.check_forces(forces)
            if mass is None and given_model and is_bag(request.motion) and not request.model:
                mass, source = given_model.mass, "from the bag"
            elif mass is None:
                mass, source = _weigh(forces, given_model, warnings)
            warnings += plausibility.check_mass(forces, mass)
        except InputError as error:
            raise error.within(", ".join(map(str, request.forces or [request.motion]))) from None
    else:
        warnings.append("There are no torques, because no ground forces were given: use --forces.")
        if mass is None:
            mass, source = (
                (given_model.mass, "from the model") if given_model else (None, "unknown")
            )
    return Trial(
        recording=recording,
        wrenches=wrenches,
        model=_fitted_model(given_model, recording.skeleton, mass, request.dof, warnings),
        mass=mass,
        mass_source=source,
        ik=request.ik,
        config=config,
        warnings=warnings,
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


def _read_forces(paths: tuple[Path, ...]) -> dict[str, WrenchSeries]:
    wrenches: dict[str, WrenchSeries] = {}
    for path in paths:
        for series in read_shoe_table(path):
            if series.link in wrenches:
                raise InputError(f"an earlier --forces file has {series.link} too", file=path)
            wrenches[series.link] = series
    return wrenches


def _weigh(forces: Survey, model: Model | None, warnings: list[str]) -> tuple[float, str]:
    mass, doubts = plausibility.standing_mass(forces)
    warnings += doubts
    if mass is not None:
        return mass, "from quiet standing"
    if model is not None:
        return model.mass, "from the model"
    raise InputError(
        "the trial has no quiet standing to take the body mass from", remedy="Give --mass."
    )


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
    gaps = np.flatnonzero(np.diff(recording.time) > 1.5 / recording.rate)
    if not len(gaps):
        return []
    long = len(recording.runs(config.filter)) - 1
    return [
        f"The motion lacks frames in {len(gaps)} place(s), first after "
        f"{recording.time[gaps[0]]:.3f} s. {len(gaps) - long} short gap(s) were bridged, and the "
        f"estimate starts afresh after {long} long one(s)."
    ]


def _coverage_warnings(
    forces: Survey, recording: Recording, wrenches: dict[str, WrenchSeries]
) -> list[str]:
    missing, time = np.isnan(forces.vertical).any(axis=1), recording.time
    if missing.all():
        stamps = wrenches[FEET[0]].time
        raise InputError(
            f"the forces, from {stamps[0]:.12g} to {stamps[-1]:.12g} s, do not overlap the motion, "
            f"from 0 to {time[-1]:g} s",
            place="column time",
            remedy="Put their time on the motion's clock, whose first frame is 0.",
        )
    runs = true_runs(missing)
    spans = ", ".join(f"{time[run.start]:.2f} to {time[run.stop - 1]:.2f} s" for run in runs[:5])
    more = f" and in {len(runs) - 5} more gaps" if len(runs) > 5 else ""
    return (
        [f"There are no forces from {spans}{more}. Torques are left empty there."] if runs else []
    )
