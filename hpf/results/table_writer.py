"""The CSV tables of a result."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hpf.results.fast_text import rows_as_text
from hpf.trial.blocks import DynamicsBlock
from hpf_core.arrays import Array
from hpf_kinematics.types import KinematicsBlock
from hpf_model import JOINTS, Model
from hpf_model.anatomy import CONTACT_LINKS, FEET
from hpf_wearables.files.forces.shoe_table import WRENCH_PARTS

BASE_COLUMNS = tuple(f"base_{part}" for part in ("x", "y", "z", "qx", "qy", "qz", "qw"))
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(name: str) -> str:
    """`name` such that a spreadsheet shows it, and does not run it as a formula."""
    return f"'{name}" if name.lstrip(" ").startswith(_FORMULA_STARTS) else name


class Table:
    """A CSV file with `time` first, which grows by blocks. NaN is written as an empty cell."""

    _DELIMITER, _MISSING = ",", ""

    def __init__(self, path: Path, columns: Sequence[str], *, decimals: int = 6) -> None:
        self._path, self._decimals = path, decimals
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(["time", *map(as_text, columns)])

    def append(self, time: Array, *blocks: Array) -> None:
        values = np.hstack([block.reshape(len(time), -1) for block in (time, *blocks)])
        with self._path.open("ab") as file:
            file.write(rows_as_text(values, self._decimals, self._DELIMITER, self._MISSING))


class StoTable(Table):
    """The same for OpenSim. Its header must know the number of rows."""

    _DELIMITER, _MISSING = "\t", "nan"

    def __init__(self, path: Path, columns: Sequence[str], rows: int) -> None:
        self._path, self._decimals = path, 6
        names = ["time", *(as_text("_".join(name.split())) for name in columns)]
        header = f"version=1\nnRows={rows}\nnColumns={len(names)}\ninDegrees=no\nendheader"
        path.write_text(f"{path.stem}\n{header}\n" + "\t".join(names) + "\n", encoding="utf-8")


class EstimateTables:
    """Every table of `hpf estimate`."""

    def __init__(self, folder: Path, model: Model, *, dynamics: bool, sto_rows: int | None) -> None:
        """With `sto_rows`, the number of frames, angles and torques are written for OpenSim too."""
        dofs = model.dof_names
        wrench_columns = [f"{link}_{part}" for link in CONTACT_LINKS for part in WRENCH_PARTS]
        angles = ("base_position", "base_orientation", "joint_positions")
        files: dict[str, tuple[Sequence[str], Sequence[str]]]
        files = {"joint_angles": (angles, (*BASE_COLUMNS, *dofs))}  # the blocks' fields, columns
        if dynamics:
            files |= {
                "joint_torques": (("torques",), dofs),
                "joint_torques_std": (("torque_stds",), dofs),
                "joint_efforts": (("efforts",), JOINTS),
                "wrenches": (("wrenches",), wrench_columns),
                "contacts": (("contacts", "predicted"), (*FEET, *(f"{f}_predicted" for f in FEET))),
            }
        self._tables = [
            (Table(folder / f"{name}.csv", columns), fields)
            for name, (fields, columns) in files.items()
        ]
        for name, suffix in (("joint_angles", ""), ("joint_torques", "_moment")):
            if sto_rows is not None and name in files:
                fields, columns = files[name]
                names = [column + suffix for column in columns]
                self._tables.append((StoTable(folder / f"{name}.sto", names, sto_rows), fields))

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        blocks = vars(kinematics) | (vars(dynamics) if dynamics else {})
        for table, fields in self._tables:
            table.append(kinematics.time, *(blocks[field] for field in fields))
