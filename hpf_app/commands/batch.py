"""hpf batch"""

import collections
import sys
from pathlib import Path
from typing import Annotated

import typer

from hpf_app.commands import options


def batch(
    study: Annotated[Path, typer.Argument(help="A folder of trials, or a CSV or YAML manifest.")],
    out: options.OutOption,
    mass: options.MassOption = None,
    dof: options.DofOption = None,
    config: options.ConfigOption = None,
    time_offset: options.TimeOffsetOption = None,
    lab_transform: options.LabTransformOption = None,
    tare: options.TareOption = None,
    sto: options.StoOption = False,
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Trials at a time. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Redo finished trials.")] = False,
) -> None:
    """Estimate every trial of a study, and write one summary table."""
    from hpf.study.finding import find_trials
    from hpf.study.running import SUMMARY_FILE, run_study

    defaults = options.given(
        mass=mass, dof=dof, config=config and config.absolute(), time_offset=time_offset,
        lab_transform=lab_transform, tare=tare, sto=sto,
    )  # fmt: skip
    trials = find_trials(study, out, defaults)
    rows = run_study(trials, out, jobs=jobs, scheduler=scheduler, replace=force)
    counts = collections.Counter(row["status"] for row in rows)
    for row in rows:
        if row["status"] == "failed":
            print(f"error: {row['trial']}: {row['error']}", file=sys.stderr)
    outcome = ", ".join(f"{counts[status]} {status}" for status in ("done", "skipped", "failed"))
    print(f"{outcome}. See {out / SUMMARY_FILE}")
    if counts["failed"]:
        raise typer.Exit(2)
