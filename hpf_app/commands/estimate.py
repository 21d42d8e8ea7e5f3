"""hpf estimate"""

from pathlib import Path
from typing import Annotated

import typer

from hpf_app.commands.options import (
    ConfigOption,
    DofOption,
    ForceOption,
    ModelOption,
    OutOption,
    Solver,
)


def estimate(
    motion: Annotated[Path, typer.Argument(help="The recording: an MVNX file.")],
    out: OutOption,
    forces: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Ground forces: a shoe table.")
    ] = None,
    mass: Annotated[
        float | None,
        typer.Option(metavar="KG", help="Body mass. Default: weighed in quiet standing."),
    ] = None,
    model: ModelOption = None,
    dof: DofOption = None,
    ik: Annotated[Solver, typer.Option(help="Inverse-kinematics solver.")] = Solver.DYNAMICAL,
    config: ConfigOption = None,
    force: ForceOption = False,
) -> None:
    """Estimate joint angles, torques and hand loads from a recorded trial."""
    from hpf_app.console import print_outcome
    from hpf_app.estimation import estimate_trial
    from hpf_app.trial import TrialRequest

    request = TrialRequest(
        motion=motion,
        forces=tuple(forces or ()),
        mass=mass,
        model=model,
        dof=int(dof.value) if dof else None,
        ik=ik.value,
        config=config,
    )
    print_outcome(estimate_trial(request, out, replace=force), out)
