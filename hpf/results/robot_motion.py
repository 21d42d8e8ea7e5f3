"""The files of a retargeted motion: joint_angles.csv and motion.npz."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hpf.results.table_writer import BASE_COLUMNS, CsvWriter
from hpf_core.arrays import Array
from hpf_model import Model
from hpf_retargeting import RobotReference

_CONFIGURATION = ("base_position", "base_orientation", "joint_positions")
_ARRAYS = ("time", *_CONFIGURATION, "joint_velocities", "contacts")


class RobotMotionFiles:
    def __init__(self, folder: Path, robot: Model, rate: float, *, fixed_base: bool) -> None:
        base_columns = () if fixed_base else BASE_COLUMNS
        self._table = CsvWriter(folder / "joint_angles.csv", [*base_columns, *robot.dof_names])
        self._in_table = ("joint_positions",) if fixed_base else _CONFIGURATION
        self._archive = folder / "motion.npz"
        self._facts: dict[str, Any] = {"fps": rate, "joint_names": robot.dof_names}
        self._blocks: list[dict[str, Array]] = []

    def add(self, references: Sequence[RobotReference]) -> Array:
        """Returns a row a frame: the base's position and orientation, and the joints."""
        block = {name: np.array([getattr(one, name) for one in references]) for name in _ARRAYS}
        self._blocks.append(block)
        self._table.append(block["time"], *(block[name] for name in self._in_table))
        return np.hstack([block[name] for name in _CONFIGURATION])

    def close(self) -> None:
        arrays = {name: np.concatenate([block[name] for block in self._blocks]) for name in _ARRAYS}
        contents: dict[str, Any] = self._facts | arrays
        np.savez(self._archive, **contents)
