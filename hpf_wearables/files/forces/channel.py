"""What a force file holds, before it is put on the motion's clock and feet."""

import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hpf_core.arrays import Array, Mask
from hpf_core.errors import InputError
from hpf_wearables.files.spool import Spool
from hpf_wearables.signals.frame_times import require_increasing

WRENCH_PARTS = ("fx", "fy", "fz", "mx", "my", "mz")
MOST_ROWS = 200_000_000  # eight hours at 5 kHz
LARGEST_VALUE = 1e9  # [N] or [N m]
IDLE = 10.0  # [N], under which a plate may have no centre of pressure
BEARING = 150.0  # [N], over which it surely bears a person


@dataclass(frozen=True, eq=False)
class ForceChannel:
    """One sensor's force [N] and moment [N m] on the body, on its file's clock."""

    file: str
    name: str
    link: str | None  # None for a plate that does not say which foot is on it
    time: Array
    values: Spool | Array  # (rows, 6)
    in_lab: bool = False  # in the lab's axes and about its origin, instead of the link's
    time_unit: float | None = 1.0  # [s], if the file tells
    part: str = "total"  # or a shoe's "front" or "rear"
    measures: tuple[str, ...] = WRENCH_PARTS  # as the file declares; the other parts are zero


def normal_wrenches(force: Array, ahead: Array | float = 0.0, aside: Array | float = 0.0) -> Array:
    """Of a `force` [N] along z, which acts `ahead` of the origin and `aside` to its left [m]."""
    zeros = np.zeros_like(force)
    return np.column_stack([zeros, zeros, force, aside * force, -ahead * force, zeros])


def collect(
    blocks: Iterable[tuple[list[int], Array]], converters: Sequence[Callable[[Array], Array]]
) -> list[tuple[Array, Spool]]:
    """Time and wrenches for each converter, from blocks whose first column is time.

    A row that a converter leaves incomplete is a gap in that channel.
    """
    times = [array.array("d") for _ in converters]
    spools = [Spool((6,)) for _ in converters]
    last_time: Array = np.zeros(0)  # of the previous block, if there is one
    for lines, table in blocks:
        stamps = table[:, 0]
        _refuse(np.isnan(stamps), "there is no time", lines)
        places = [""] * len(last_time) + [f"line {line}" for line in lines]
        require_increasing(np.append(last_time, stamps), places.__getitem__)
        last_time = stamps[-1:]
        for time, spool, convert in zip(times, spools, converters, strict=True):
            wrenches = convert(table)
            sizes = np.abs(np.nan_to_num(wrenches)).max(axis=1)
            _refuse(sizes > LARGEST_VALUE, "a value is absurdly large", lines)
            whole = ~np.isnan(wrenches).any(axis=1)
            time.frombytes(stamps[whole].tobytes())
            spool.append(wrenches[whole])
            if len(spool) > MOST_ROWS:
                raise InputError(f"there are more than the limit of {MOST_ROWS} rows")
    if min(map(len, spools)) < 2:
        remedy = "Look for a column that is empty."
        raise InputError("there are less than two whole rows under the header", remedy=remedy)
    return [(np.frombuffer(time), spool) for time, spool in zip(times, spools, strict=True)]


def _refuse(faulty: Mask, cause: str, lines: list[int]) -> None:
    if faulty.any():
        raise InputError(cause, place=f"line {lines[np.argmax(faulty)]}")
