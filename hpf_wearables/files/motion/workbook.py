"""Read MVN's Excel export."""

import itertools
import math
import re
from os import PathLike
from typing import Any

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model.anatomy import SEGMENTS
from hpf_model.skeleton import Skeleton
from hpf_wearables.files.motion.xlsx_archive import open_workbook
from hpf_wearables.mvn.conventions import from_wxyz, without_anatomical_axes
from hpf_wearables.recording import Recording, RecordingBuilder
from hpf_wearables.signals.frame_times import frame_times

_QUATERNIONS, _EULER = "Segment Orientation - Quat", "Segment Orientation - Euler"
_POSITIONS, _INFORMATION = "Segment Position", "General Information"
_OPTIONAL = {
    "linear_velocities": "Segment Velocity",
    "linear_accelerations": "Segment Acceleration",
    "angular_velocities": "Segment Angular Velocity",
}


def read_workbook(path: str | PathLike[str]) -> Recording:
    with open_workbook(path) as workbook:
        sheets = _Sheets(workbook)
        orientations, positions = _orientations(sheets), sheets.table(_POSITIONS)
        if positions is None:
            raise _not_exported("positions", _POSITIONS)
        arrays = {"orientations": orientations, "positions": positions}
        for name, title in _OPTIONAL.items():
            if (values := sheets.table(title)) is not None:
                arrays[name] = values
        if np.nanmax(np.abs(positions[0] - positions[0, 0])) > 10:
            raise InputError("the positions are not in metres", place=f"sheet {_POSITIONS}")
        try:
            skeleton = Skeleton.from_pose(positions[:200], orientations[:200])
        except InputError as error:
            raise error.within(place=f"sheet {_POSITIONS}") from None
        if abs(skeleton.offset("LeftHand")[1]) < 0.5 * np.linalg.norm(skeleton.offset("LeftHand")):
            arrays["orientations"] = orientations = without_anatomical_axes(orientations)
            skeleton = Skeleton.from_pose(positions[:200], orientations[:200])
        builder, frames = RecordingBuilder(skeleton), sheets.frames
        builder.append(arrays, lambda row: f"frame {frames[row]:g}")
        stamps = np.full(len(frames), np.nan)
        return builder.finish(*frame_times(frames, stamps, sheets.rate(), lambda n: f"row {n + 2}"))


def _orientations(sheets: "_Sheets") -> Array:
    if (quaternions := sheets.table(_QUATERNIONS, ("q0", "q1", "q2", "q3"))) is not None:
        return from_wxyz(quaternions)
    if (degrees := sheets.table(_EULER)) is None:
        raise _not_exported("segment orientations", _QUATERNIONS)
    from scipy.spatial.transform import Rotation  # slow to import

    turns = Rotation.from_euler("xyz", degrees.reshape(-1, 3), degrees=True)
    return turns.as_quat().reshape(len(degrees), -1, 4)


def _not_exported(what: str, option: str) -> InputError:
    remedy = f"In MVN's Excel export, tick '{option}'."
    return InputError(f"the workbook has no {what}", place=f"sheet {option}", remedy=remedy)


def _plain(name: object) -> str:
    return re.sub(r"[^a-z0-9]", "", str(name).lower())


class _Sheets:
    def __init__(self, workbook: Any) -> None:
        self._workbook, self._names = workbook, {_plain(n): n for n in workbook.sheet_names}
        self.frames: Array = np.zeros(0)

    def rate(self) -> float:
        """[Hz] at which `Frame` counts."""
        for label, value, *_ in (row for row in self._rows(_INFORMATION) if len(row) > 1):
            if _plain(label) == "framerate" and 0 < _number(value) < math.inf:
                return _number(value)
        raise InputError("there is no Frame Rate", place=f"sheet {_INFORMATION}")

    def table(self, title: str, parts: tuple[str, ...] = ("x", "y", "z")) -> Array | None:
        """(frames, 23, parts), or None for a sheet that is absent or was not ticked."""
        rows, place = self._rows(title), f"sheet {title}"
        header = list(map(_plain, next(rows, [])))
        names = ["Frame", *(f"{segment} {part}" for segment in SEGMENTS for part in parts)]
        first = next(rows, None)
        if first is None or all(cell == "" for cell in first[1:]):
            return None
        if missing := [name for name in names if _plain(name) not in header]:
            raise InputError(f"missing column {', '.join(missing[:4])}", place=place)
        columns = [header.index(_plain(name)) for name in names]
        cells = (
            _number(row[column]) for row in itertools.chain([first], rows) for column in columns
        )
        values = np.fromiter(cells, float).reshape(-1, len(names))
        for row, column in np.argwhere(~np.isfinite(values))[:1]:
            raise InputError(
                "not a number", place=f"{place}, row {row + 2}, column {names[column]}"
            )
        if len(self.frames) and not np.array_equal(self.frames, values[:, 0]):
            raise InputError("its frames are not those of the orientations", place=place)
        self.frames = values[:, 0]
        return values[:, 1:].reshape(len(values), len(SEGMENTS), -1)

    def _rows(self, title: str) -> Any:
        if _plain(title) not in self._names:
            return iter(())
        sheet = self._workbook.get_sheet_by_name(self._names[_plain(title)])
        rows = sheet.iter_rows() if sheet.height else ()
        return (row for row in rows if any(cell != "" for cell in row))


def _number(cell: Any) -> float:
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except (TypeError, ValueError):
        return math.nan
