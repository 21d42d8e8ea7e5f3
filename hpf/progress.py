"""What the library says while it works: progress on a terminal, and warnings in its log."""

import contextlib
import logging
import sys
from collections.abc import Callable, Iterable, Iterator

log = logging.getLogger("hpf.results")
_hidden = False


def hide_progress() -> None:
    """For a worker process, whose parent shows the bar."""
    global _hidden
    _hidden = True


@contextlib.contextmanager
def progress_bar(description: str, total: float | None) -> Iterator[Callable[[float], None]]:
    """Yields a function that advances a bar. The bar shows on a terminal only."""
    if _hidden or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, TextColumn

    with Progress(
        TextColumn("{task.description}", markup=False),
        *Progress.get_default_columns()[1:],
        console=Console(stderr=True),
        transient=True,
    ) as progress:
        task = progress.add_task(description, total=total)
        yield lambda amount: progress.advance(task, amount)


def log_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        log.warning(warning)
