"""Tell a bag by its path, without loading the libraries that read one."""

from pathlib import Path


def is_bag(path: Path) -> bool:
    return path.is_dir() or path.suffix in (".mcap", ".db3")
