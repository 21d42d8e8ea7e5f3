"""A file of motion alone. It takes any path, since its reader names what is wrong with one."""

from pathlib import Path

from hpf.trial.sources.source import Source, SourceKind
from hpf_wearables import read_motion


def _open(path: Path, _namespace: str) -> Source:
    return Source("file", read_motion(path))


KIND = SourceKind(recognises=lambda _: True, open=_open)
