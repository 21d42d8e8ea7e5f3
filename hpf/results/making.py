"""Make a result of any kind."""

from collections.abc import Callable
from pathlib import Path

from hpf.paths import PathOrText, as_path
from hpf.progress import log_warnings
from hpf.results.folder import Kind, replaced_files
from hpf.results.home import Home
from hpf.results.result import Result
from hpf.results.staging import staged_result


def make_result(
    kind: Kind, write: Callable[[Path], object], out: PathOrText | None, *, force: bool
) -> Result:
    """`write` fills an empty folder. All of it then appears in `out`, or nothing does."""
    home = Home(out)
    target = home.path if out is None else as_path(out)  # errors name it as the user did
    with staged_result(target, replaced_files(kind, target), replace=force) as folder:
        write(folder)
    result = Result(home)
    log_warnings(result.summary["warnings"])
    return result
