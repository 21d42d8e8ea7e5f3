"""What the commands print."""

import contextlib
import logging
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

USER_ERROR = 2  # the exit status


class _ToErrorOutput(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(f"{record.levelname.lower()}: {record.getMessage()}", file=sys.stderr)


@contextlib.contextmanager
def showing_warnings() -> Iterator[None]:
    """What the library logs of its results appears as "warning: ..." or "error: ..."."""
    log = logging.getLogger("hpf.results")
    handler = _ToErrorOutput()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def print_estimate(summary: Mapping[str, Any], out: Path) -> None:
    if offset := summary.get("time_offset"):
        print(
            "The time offset is {seconds:.3f} s, with a misfit of {misfit:.2f} body weights. "
            "The next best, {runner_up:.3f} s, has {runner_up_misfit:.2f}.".format(**offset)
        )
    frames = f"{summary['frames']} frames at {summary['rate_hz']:g} Hz"
    if summary["mass_kg"]:
        mass = f"{summary['mass_kg']:.1f} kg ({summary['mass_source']})"
        print(f"Estimated angles and torques of {frames}, {mass}.")
    else:
        print(f"Estimated angles of {frames}.")
    print(f"Open {out / 'report.html'}")
