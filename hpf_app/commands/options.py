"""Options that several subcommands share."""

import enum
from pathlib import Path
from typing import Annotated

import typer


class Dof(str, enum.Enum):
    FULL = "66"
    REDUCED = "48"


class Solver(str, enum.Enum):
    DYNAMICAL = "dynamical"
    WHOLE_BODY = "whole-body"
    PAIRWISE = "pairwise"


OutOption = Annotated[Path, typer.Option(metavar="DIR", help="Folder for the results.")]
ForceOption = Annotated[bool, typer.Option("--force", help="Replace an existing result.")]
DofOption = Annotated[
    Dof | None, typer.Option(help="Degrees of freedom of a generated model.  [default: 66]")
]
ModelOption = Annotated[
    Path | None,
    typer.Option(metavar="URDF", help="The person's model. Default: made from the skeleton."),
]
ConfigOption = Annotated[Path | None, typer.Option(metavar="YAML", help="Parameters to change.")]
