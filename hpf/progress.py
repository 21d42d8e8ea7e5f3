"""What the commands show in a terminal."""

import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import Progress, TextColumn

console = Console(markup=False, highlight=False)
_hidden = False


def hide_progress() -> None:
    """For a worker process, whose parent shows the bar."""
    global _hidden
    _hidden = True


@contextlib.contextmanager
def progress_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yields a function that advances a bar. The bar shows on a terminal only."""
    with Progress(
        TextColumn("{task.description}", markup=False),
        *Progress.get_default_columns()[1:],
        console=Console(stderr=True),
        transient=True,
        disable=_hidden or not sys.stderr.isatty(),
    ) as progress:
        task = progress.add_task(description, total=total)
        yield lambda amount: progress.advance(task, amount)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def print_outcome(summary: Mapping[str, Any], out: Path) -> None:
    """The warnings, and where the result is."""
    print_warnings(summary["warnings"])
    if offset := summary.get("time_offset"):
        print(
            "The time offset is {seconds:.3f} s, with a misfit of {misfit:.2f} body weights. "
            "The next best, {runner_up:.3f} s, has {runner_up_misfit:.2f}.".format(**offset)
        )
    what = "angles and torques" if summary["mass_kg"] else "angles"
    mass = f", {summary['mass_kg']:.1f} kg ({summary['mass_source']})" if summary["mass_kg"] else ""
    print(f"Estimated {what} of {summary['frames']} frames at {summary['rate_hz']:g} Hz{mass}.")
    print(f"Open {out / 'report.html'}")
