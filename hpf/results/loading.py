"""Open a result that was saved."""

from hpf.paths import PathOrText, as_path
from hpf.results.folder import STUDY_TABLE, SUMMARY
from hpf.results.home import Home
from hpf.results.result import Result
from hpf.results.study import Study
from hpf_core.errors import InputError


def load(folder: PathOrText) -> Result | Study:
    """The result or the study in `folder`, as any release of hpf wrote it."""
    if (as_path(folder) / SUMMARY).exists():
        return Result(Home(folder))
    if (as_path(folder) / STUDY_TABLE).exists():
        return Study(Home(folder))
    raise InputError(
        "there is no result here",
        file=folder,
        remedy=f"Give the folder that holds its {SUMMARY}, or a study's {STUDY_TABLE}.",
    )
