"""What the benchmarks share: the recordings, fair timing, and tables."""

import os
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

US_PER_S = 1e6

_DEFAULT_DATA = Path(__file__).parents[2] / "shared" / "data"


def data_folder() -> Path:
    """The real recordings, which are other people's and not part of the project."""
    folder = Path(os.environ.get("HPF_DATA", _DEFAULT_DATA))
    if not folder.is_dir():
        sys.exit(f"The real recordings are not in {folder}: set HPF_DATA.")
    return folder


def side_by_side(
    contenders: Mapping[str, Callable[[], object]], *, rounds: int = 5
) -> dict[str, float]:
    """Each contender's best time [s]. They take turns, so that they share the machine's moods."""
    best = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, run in contenders.items():
            start = time.perf_counter()
            run()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """As Markdown, ready for the manual."""
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
