"""hpf model"""

from pathlib import Path
from typing import Annotated

import typer

from hpf_app.commands.options import BodyOption, DofOption, ForceOption, SexOption, given


def model(
    mass: Annotated[float, typer.Option(metavar="KG", help="Body mass.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The URDF to write.")],
    recording: Annotated[
        Path | None, typer.Option("--from", metavar="MOTION", help="Take the skeleton from here.")
    ] = None,
    height: Annotated[
        float | None, typer.Option(metavar="M", help="Or use average proportions at this height.")
    ] = None,
    dof: DofOption = None,
    sex: SexOption = None,
    body: BodyOption = None,
    force: ForceOption = False,
) -> None:
    """Write a person's URDF."""
    from hpf.results.staging import write_whole
    from hpf.trial.sources import open_source
    from hpf_core.errors import InputError
    from hpf_model import Skeleton, human_model

    if recording is not None and height is None:
        skeleton = open_source(recording).recording.skeleton
    elif height is not None and recording is None:
        skeleton = Skeleton.from_height(height)
    else:
        raise InputError("give either --from or --height")
    human = human_model(skeleton, mass, **given(dof=dof, sex=sex, body=body))
    write_whole(out, human.urdf, replace=force)
    print(
        f"Wrote {out}: {skeleton.height:.2f} m, {mass:g} kg, {len(human.dofs)} degrees of freedom"
    )
