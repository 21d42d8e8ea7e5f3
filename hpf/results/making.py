"""Make a result of any kind."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from hpf.paths import PathOrText, as_path
from hpf.progress import log_warnings
from hpf.results.folder import Kind
from hpf.results.home import Home
from hpf.results.result import Result
from hpf.results.room import room_for
from hpf.results.staging import staged


def make_result(
    kind: Kind,
    write: Callable[[Path], object],
    out: PathOrText | None,
    *,
    force: bool,
    inputs: Sequence[Path],
) -> Result:
    """`write` fills an empty folder. All of it then appears in `out`, or nothing does."""
    home = Home(out, inputs)
    target = home.path if out is None else as_path(out)  # errors name it as the user did
    room = functools.partial(room_for, kind, target, replace=force, inputs=inputs)
    with staged(target, room) as folder:
        write(folder)
    result = Result(home)
    log_warnings(result.summary["warnings"])
    return result
