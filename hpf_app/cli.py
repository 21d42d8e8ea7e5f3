"""The `hpf` command: its subcommands, and how it ends."""

import atexit
import gc
import os
import signal
import sys

import typer

from hpf_app.commands import (
    batch,
    convert,
    demo,
    estimate,
    live,
    model,
    replay,
    retarget,
    simulate,
    stream,
)

USER_ERROR = 2
_ALLOCATIONS_A_COLLECTION = 30_000

app = typer.Typer(
    help="How a person moves, and how hard each joint works.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (demo, estimate, batch, model, live, stream, convert, replay, retarget, simulate):
    app.command()(getattr(command, command.__name__.rpartition(".")[2]))


def main(arguments: list[str] | None = None) -> None:
    """Run a subcommand. A user's mistake ends in one message and status 2."""
    # Before NumPy loads: its threads would spin on the other core, for matrices too small to share.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if arguments is None:  # a process of its own: do not search all that is imported for garbage
        gc.set_threshold(_ALLOCATIONS_A_COLLECTION)
        atexit.register(gc.freeze)
    # Leave by an exception, so that half-written results are cleared away.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(arguments, prog_name="hpf")
    except Exception as error:
        from hpf_core.errors import HpfError

        if not isinstance(error, HpfError | OSError):
            raise
        print(f"error: {error}", file=sys.stderr)
        sys.exit(USER_ERROR)
