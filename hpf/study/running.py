"""Estimate a study's trials in parallel, and sum them up in one table."""

import concurrent.futures
import csv
import io
import json
import multiprocessing
import os
from collections.abc import Iterator
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any

from hpf import progress
from hpf.estimation import describe_inputs, estimate_trial
from hpf.results.table_writer import as_text
from hpf.study.finding import Study
from hpf.trial.request import TrialRequest
from hpf_core.errors import HpfError, InputError, require_extra
from hpf_core.files import replace_text
from hpf_model import JOINTS

SUMMARY_FILE = "summary.csv"

Row = dict[str, Any]
_Jobs = dict[str, tuple[TrialRequest, Path, bool]]

_FROM_SUMMARY = ("frames", "rate_hz", "duration_s", "mass_kg", "forces")
_PER_JOINT = ("peak_nm", "cumulative_nm_s", "time_above_s")
_COLUMNS = (
    *("trial", "status", "error", *_FROM_SUMMARY, "warnings", "lifts", "heaviest_load_kg"),
    *(f"{joint}_{measure}" for joint in JOINTS for measure in _PER_JOINT),
)


def run_study(
    study: Study, out: Path, *, jobs: int | None, scheduler: str | None, replace: bool
) -> list[Row]:
    """Each trial's result goes to its own folder in `out`. Returns the table's rows."""
    table, out = out / SUMMARY_FILE, out.absolute()
    if table.exists() and not replace and not table.read_bytes().startswith(b"trial,status,"):
        raise InputError(
            "already exists", file=table, remedy="Add --force, or choose another --out."
        )
    rows = {name: _failure(error) for name, error in study.items() if isinstance(error, InputError)}
    work = {n: (r, out / n, replace) for n, r in study.items() if isinstance(r, TrialRequest)}
    results = _on_cluster(work, scheduler) if scheduler else _on_this_computer(work, jobs)
    with progress.progress_bar("Trials", len(work)) as advance:
        for name, rows[name] in results:  # noqa: B007
            advance(1)
    ordered = [{"trial": name} | rows[name] for name in study]
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows({key: _cell(value) for key, value in row.items()} for row in ordered)
    out.mkdir(parents=True, exist_ok=True)
    replace_text(table, text.getvalue())
    return ordered


def run_trial(request: TrialRequest, out: Path, replace: bool) -> Row:
    """Never raises: one trial's fault must not end the study."""
    try:
        if (out / "summary.json").exists() and not replace:
            summary = json.loads((out / "summary.json").read_text())
            if (summary["inputs"], summary["options"]) != (
                describe_inputs(request),
                request.options(),
            ):
                cause = "this result is of other inputs or options"
                raise InputError(cause, file=out, remedy="Delete it, or add --force to redo all.")
            return _row("skipped", summary)
        return _row("done", estimate_trial(request, out, replace=True))
    except (HpfError, OSError) as error:
        return _failure(error)
    except Exception as error:
        return _failure(repr(error))


def _on_this_computer(work: _Jobs, jobs: int | None) -> Iterator[tuple[str, Row]]:
    """If a process dies, the pool's unfinished trials are tried again, one at a time."""
    workers = max(min(jobs or os.cpu_count() or 1, len(work)), 1)
    context, unfinished = multiprocessing.get_context("spawn"), []
    pool = concurrent.futures.ProcessPoolExecutor(workers, context, progress.hide_progress)
    try:
        futures = {pool.submit(run_trial, *job): name for name, job in work.items()}
        for future in concurrent.futures.as_completed(futures):
            try:
                yield futures[future], future.result()
            except BrokenProcessPool:
                unfinished.append(futures[future])
    finally:
        pool.shutdown(cancel_futures=True)
    for name in unfinished:
        if len(work) == 1:
            yield name, _failure("its process died, perhaps for lack of memory")
        else:
            yield from _on_this_computer({name: work[name]}, 1)


def _on_cluster(work: _Jobs, scheduler: str) -> Iterator[tuple[str, Row]]:
    require_extra("distributed", "cluster")
    import distributed

    dask: Any = distributed
    try:
        client = dask.Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
    with client:
        futures = {client.submit(run_trial, *job, pure=False): name for name, job in work.items()}
        for future in dask.as_completed(futures):
            fault = future.exception()
            yield futures[future], _failure(repr(fault)) if fault else future.result()


def _failure(error: object) -> Row:
    return {"status": "failed", "error": str(error)}


def _row(status: str, summary: dict[str, Any]) -> Row:
    row = {"status": status, "warnings": " ".join(summary["warnings"])}
    row |= {key: summary[key] for key in _FROM_SUMMARY}
    if exposure := summary.get("ergonomics"):
        loads = [lift["load_kg"] for lift in exposure["lifts"]]
        row |= {"lifts": len(loads), "heaviest_load_kg": max(loads, default=None)}  # type: ignore[dict-item]
        row |= {
            f"{j}_{key}": found[key]
            for j, found in exposure["joints"].items()
            for key in _PER_JOINT
        }
    return row


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return round(value, 3)
    return as_text(value).encode(errors="replace").decode() if isinstance(value, str) else value
