"""Whether a result may be written to a folder."""

from collections.abc import Sequence
from pathlib import Path

from hpf.results.folder import Kind, replaced_files
from hpf.results.staging import require_room


def room_for(kind: Kind, out: Path, *, replace: bool, inputs: Sequence[Path]) -> list[str]:
    """The files in `out` that would give way, those of another kind of result among them."""
    return require_room(out, replaced_files(kind, out), replace=replace, inputs=inputs)
