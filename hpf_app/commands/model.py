"""hpf model"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hpf_app.commands import options

if TYPE_CHECKING:
    from hpf.trial.request import TrialRequest
    from hpf_model import Model, Skeleton


def model(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The URDF to write.")],
    trials: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="TRIALS",
            help="For --fit: folders of trials or manifests, as hpf batch takes them.",
        ),
    ] = None,
    mass: Annotated[
        float | None,
        typer.Option(metavar="KG", help="Body mass. With --fit it can be weighed in standing."),
    ] = None,
    recordings: Annotated[
        list[Path] | None,
        typer.Option(
            "--from", metavar="MOTION", help="Take the skeleton from here. With --fit, repeat it."
        ),
    ] = None,
    height: Annotated[
        float | None, typer.Option(metavar="M", help="Or use average proportions at this height.")
    ] = None,
    dof: options.DofOption = None,
    sex: options.SexOption = None,
    body: options.BodyOption = None,
    fit: Annotated[
        bool,
        typer.Option("--fit", help="Fit the masses and their centres to measured ground forces."),
    ] = False,
    forces: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="For --fit: the ground forces of each --from, in order."),
    ] = None,
    time_offset: options.TimeOffsetOption = None,
    lab_transform: options.LabTransformOption = None,
    force_axes: options.ForceAxesOption = None,
    force_origin: options.ForceOriginOption = None,
    tare: options.TareOption = None,
    config: options.ConfigOption = None,
    force: options.ForceOption = False,
) -> None:
    """Write a person's URDF, from tables or fitted to their trials.

    \b
    hpf model --from walk.mvnx --mass 60 --sex female --out ann.urdf
    hpf model --fit ann/squat ann/walk --mass 60 --out ann.urdf
    hpf model --fit --from squat.mvnx --forces squat.csv
                    --from walk.mvnx --forces walk.csv --mass 60 --out ann.urdf
    """
    of_body = options.given(mass=mass, dof=dof, sex=sex, body=body)
    of_trials = options.given(
        time_offset=time_offset,
        lab_transform=lab_transform,
        force_axes=force_axes,
        force_origin=force_origin,
        tare=tare,
        config=config,
    )
    from hpf.results.inputs import files_of
    from hpf.results.staging import require_room, write_whole
    from hpf_core.errors import InputError

    sources = [*(trials or []), *(recordings or [])]
    inputs = list(sources)
    if fit:
        if height is not None or not sources:
            remedy = "Give folders, a manifest or --from with --forces, and no --height."
            raise InputError("--fit needs trials, and takes their skeleton", remedy=remedy)
        from hpf.study.gathering import gather_trials

        requests = gather_trials(sources, forces or [], out, of_body | of_trials)
        inputs += files_of(*requests.values())
        require_room(out.parent, [out.name], replace=force, inputs=inputs)  # before the long work
        human, skeleton = _fitted(requests)
    elif trials or forces or of_trials or len(recordings or []) > 1:
        raise InputError("trials, their forces and their options need --fit")
    else:
        human, skeleton = _from_tables(recordings, height, of_body)
    write_whole(out, human.urdf, replace=force, inputs=inputs)
    size = f"{skeleton.height:.2f} m, {round(human.mass, 2):g} kg"
    print(f"Wrote {out}: {size}, {len(human.dofs)} degrees of freedom")


def _from_tables(
    recordings: list[Path] | None, height: float | None, of_body: dict[str, Any]
) -> tuple["Model", "Skeleton"]:
    from hpf.trial.sources import open_source
    from hpf_core.errors import InputError
    from hpf_model import Skeleton, human_model

    if "mass" not in of_body:
        raise InputError("the body mass is missing", remedy="Give --mass.")
    if recordings and height is None:
        skeleton = open_source(recordings[0]).recording.skeleton
    elif height is not None and not recordings:
        skeleton = Skeleton.from_height(height)
    else:
        raise InputError("give either --from or --height")
    return human_model(skeleton, **of_body), skeleton


def _fitted(requests: dict[str, "TrialRequest"]) -> tuple["Model", "Skeleton"]:
    from hpf.fitting import fit_person

    fit = fit_person(requests)
    print("Moment residual (RMS), before and after the fit:")
    for trial in fit.trials:
        print(
            f"  {trial.before:5.1f} -> {trial.after:5.1f} N m in {trial.name} "
            f"({trial.used_seconds:.1f} of {trial.seconds:.1f} s used)"
        )
    return fit.model, fit.skeleton
