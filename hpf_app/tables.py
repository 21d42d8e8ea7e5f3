"""The CSV tables of a result."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hpf_app.results import DynamicsBlock, KinematicsBlock
from hpf_model import JOINTS, Model
from hpf_model.anatomy import CONTACT_LINKS, FEET
from hpf_model.arrays import Array
from hpf_wearables.shoe_table import WRENCH_PARTS

BASE_COLUMNS = tuple(f"base_{part}" for part in ("x", "y", "z", "qx", "qy", "qz", "qw"))
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(name: str) -> str:
    """`name` such that a spreadsheet shows it, and does not run it as a formula."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name


class Table:
    """A CSV file with `time` first, which grows by blocks. NaN is written as an empty cell."""

    def __init__(self, path: Path, columns: Sequence[str]) -> None:
        self._path = path
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerow(["time", *map(as_text, columns)])

    def append(self, time: Array, *blocks: Array) -> None:
        values = np.hstack([block.reshape(len(time), -1) for block in (time, *blocks)])
        row = ",".join(["%.6f"] * values.shape[1]) + "\n"
        with self._path.open("a", encoding="utf-8", newline="") as file:
            file.write(((row * len(time)) % tuple(values.ravel().tolist())).replace("nan", ""))


class EstimateTables:
    """Every table of `hpf estimate`."""

    def __init__(self, folder: Path, model: Model, *, with_dynamics: bool) -> None:
        self._angles = Table(folder / "joint_angles.csv", (*BASE_COLUMNS, *model.dof_names))
        wrench_columns = [f"{link}_{part}" for link in CONTACT_LINKS for part in WRENCH_PARTS]
        columns = {  # file: the field of `DynamicsBlock`, and its columns
            "joint_torques.csv": ("torques", model.dof_names),
            "joint_torques_std.csv": ("torque_stds", model.dof_names),
            "joint_efforts.csv": ("efforts", JOINTS),
            "wrenches.csv": ("wrenches", wrench_columns),
            "contacts.csv": ("contacts", FEET),
        }
        self._dynamics = {
            field: Table(folder / name, names)
            for name, (field, names) in columns.items()
            if with_dynamics
        }

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        base = kinematics.base_position, kinematics.base_orientation
        self._angles.append(kinematics.time, *base, kinematics.joint_positions)
        for field, table in self._dynamics.items():
            table.append(kinematics.time, getattr(dynamics, field))
