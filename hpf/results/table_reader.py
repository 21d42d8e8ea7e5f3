"""Read a result's table back, even one that a spreadsheet has saved again."""

import functools
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hpf.results.cells import from_text
from hpf.results.table import Table
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import open_text
from hpf_wearables.files.spool import Spool
from hpf_wearables.files.text_table import TextTable
from hpf_wearables.recording import BLOCK_FRAMES


def read_table(path: Path, frames: int) -> Table:
    """The numbers wait on disk, so that a column of a long trial costs only its own memory."""
    with open_text(path) as file:
        text = TextTable(file, lambda names: "time" in names, "a column called time")
        columns = [from_text(heading) for heading in text.headings]
        numbers = Spool((len(columns),))
        for _, block in text.blocks(range(len(columns)), nan=True):
            numbers.append(block)
    if len(numbers) != frames:
        cause = f"there are {len(numbers)} rows, but the summary says {frames} frames"
        raise InputError(cause, file=path, remedy="It was cut or changed: make the result again.")
    return Table(columns, frames, functools.partial(_columns, numbers))


def _columns(numbers: Spool, wanted: Sequence[int]) -> list[Array]:
    columns = np.empty((len(wanted), len(numbers)))
    for start in range(0, len(numbers), BLOCK_FRAMES):
        rows = slice(start, start + BLOCK_FRAMES)
        columns[:, rows] = numbers[rows][:, wanted].T
    return list(columns)
