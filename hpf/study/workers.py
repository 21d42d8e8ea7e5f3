"""Run a study's jobs in processes of this computer, or on a Dask cluster."""

import concurrent.futures
import contextlib
import os
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures.process import BrokenProcessPool
from typing import Any

# Unlike the standard pool, it does not run the user's script again in each worker.
from joblib.externals import loky

from hpf.results.stages import clear_stale_stages, sole_writer
from hpf.results.study_table import Row, failure_row
from hpf.study.job import Job
from hpf.study.lifeline import start_worker
from hpf_core.errors import InputError, require_extra

Finished = Generator[tuple[str, Row], None, None]  # each trial's name and row, as it ends

_CONNECTION_TIMEOUT = 10  # [s]
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}  # each core has a worker already


def on_this_computer(work: Mapping[str, Job], jobs: int | None) -> Finished:
    """If a process dies, the pool's unfinished trials are tried again, one at a time."""
    workers = max(min(jobs or os.cpu_count() or 1, len(work)), 1)
    pool = loky.ProcessPoolExecutor(
        workers, initializer=start_worker, initargs=(os.getpid(),), env=_ONE_THREAD
    )
    futures = {}
    unfinished = []
    try:
        for name, job in work.items():
            futures[pool.submit(job.run)] = name
        for future in concurrent.futures.as_completed(futures):
            try:
                yield futures[future], future.result()
            except BrokenProcessPool:
                unfinished.append(futures[future])
    except BaseException:  # such as Ctrl-C
        _stop_at_once(pool, (work[name] for future, name in futures.items() if future.running()))
        raise
    else:
        pool.shutdown()
    finally:
        clear_stale_stages(job.out for job in work.values())
    for name in unfinished:
        if len(work) == 1:
            yield name, failure_row("its process died, perhaps for lack of memory")
        else:
            yield from on_this_computer({name: work[name]}, 1)


def _stop_at_once(pool: Any, running: Iterable[Job]) -> None:
    with contextlib.ExitStack() as locks:
        # No worker is then half way through replacing a result.
        for folder in sorted({job.out.resolve() for job in running}):
            locks.enter_context(sole_writer(folder))
        pool.shutdown(kill_workers=True)


def on_cluster(work: Mapping[str, Job], scheduler: str) -> Finished:
    require_extra("distributed", "cluster")
    import distributed

    dask: Any = distributed
    try:
        client = dask.Client(scheduler, timeout=_CONNECTION_TIMEOUT)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler {scheduler}: {error}") from None
    with client:
        futures = {client.submit(job.run, pure=False): name for name, job in work.items()}
        for future in dask.as_completed(futures):
            fault = future.exception()
            yield futures[future], failure_row(repr(fault)) if fault else future.result()
