"""Estimate a study's trials in parallel, and sum them up in one table."""

from collections.abc import Iterable

from hpf.config import ConfigSource, config_file
from hpf.paths import PathOrText, as_path
from hpf.progress import log, progress_bar
from hpf.results.folder import STUDY_TABLE
from hpf.results.home import Home
from hpf.results.staging import require_room
from hpf.results.study import Study
from hpf.results.study_table import FAILED, failure_row, is_study_table, write_study_table
from hpf.study.finding import find_trials
from hpf.study.job import Job
from hpf.study.workers import on_cluster, on_this_computer
from hpf.trial.request import Tare, TrialRequest
from hpf_core.errors import InputError
from hpf_model.bodies import Body
from hpf_model.de_leva import Sex


def batch(
    study: PathOrText,
    *,
    mass: float | None = None,
    dof: int | None = None,
    sex: Sex | None = None,
    body: Body | None = None,
    config: ConfigSource = None,
    time_offset: float | str | None = None,
    lab_transform: Iterable[float] | str | None = None,
    tare: Tare | None = None,
    sto: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: PathOrText | None = None,
    force: bool = False,
) -> Study:
    """Estimate every trial of a study, as `hpf batch` does. A bad trial does not stop the others.

    The keywords from `mass` to `sto` are `hpf.estimate`'s, for trials that do not give their own.

    Args:
        study: A folder of trials, or a CSV or YAML manifest.
        jobs: Trials at a time. By default, one a core.
        scheduler: The address of a Dask cluster to run on. Its workers must see `out`.
        out: Write the results here, and skip those that are finished. Otherwise they are
            temporary, until they are saved.
        force: Redo finished trials.
    """
    if scheduler and out is None:
        raise InputError("a cluster needs a folder that its workers see", remedy="Give out=.")
    home = Home(out)
    table = home.path / STUDY_TABLE
    if table.exists() and not is_study_table(table):
        require_room(home.path, [STUDY_TABLE], replace=force)
    config_path = config_file(config)
    defaults = {
        "mass": mass,
        "dof": dof,
        "sex": sex,
        "body": body,
        "config": config_path.absolute() if config_path else config,
        "time_offset": time_offset,
        "lab_transform": lab_transform,
        "tare": tare,
        "sto": sto,
    }
    trials = find_trials(as_path(study), home.path, defaults)

    rows = {}
    work = {}
    for name, trial in trials.items():
        if isinstance(trial, TrialRequest):
            work[name] = Job(trial, home.path / name, force)
        else:
            rows[name] = failure_row(trial)
    finished = on_cluster(work, scheduler) if scheduler else on_this_computer(work, jobs)
    with progress_bar("Trials", len(work)) as advance:
        for name, row in finished:
            rows[name] = row
            advance(1)

    write_study_table(table, [{"trial": name} | rows[name] for name in trials])
    for name in trials:
        if rows[name]["status"] == FAILED:
            log.error("%s: %s", name, rows[name]["error"])
    return Study(home)
