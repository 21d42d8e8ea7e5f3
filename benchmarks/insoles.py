"""Insoles against prediction alone: `python -m benchmarks.insoles [--each] [--live]`.

The insoles are the force plates' readings, less what an insole cannot measure.
"""

import logging
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import hpf
from benchmarks.harness import data_folder, print_table
from benchmarks.people import score, trial_folders
from hpf_core.arrays import Array
from hpf_dynamics.forces.footfalls import sole_height
from hpf_wearables import read_motion
from hpf_wearables.files.forces.channel import WRENCH_PARTS
from hpf_wearables.files.forces.shoe_table import COLUMNS

KINDS = {
    "Normal force": ("fz",),
    "With its centre": ("fz", "mx", "my"),
    "Three forces": ("fx", "fy", "fz"),
}
_JOINTS = ("hip", "knee", "ankle")


def insole_rows(trial: Path, parts: Sequence[str]) -> Array:
    """A trial's shoe table, as a sensor in the sole that has only `parts` would give it."""
    rows = np.loadtxt(trial / "shoes.csv", delimiter=",", skiprows=1)
    wrenches = rows[:, 1:].reshape(len(rows), -1, len(WRENCH_PARTS))
    sole = (0.0, 0.0, sole_height(read_motion(trial / "motion.mvnx")))
    wrenches[..., 3:] -= np.cross(sole, wrenches[..., :3])
    wrenches *= np.isin(WRENCH_PARTS, parts)
    return np.column_stack([rows[:, 0], wrenches.reshape(len(rows), -1)])


def save_shoes(path: Path, rows: Array) -> Path:
    np.savetxt(path, rows, "%.9g", ",", header=",".join(COLUMNS), comments="")
    return path


def errors(trial: Path, forces: Path | None, *, live: bool = False) -> Array:
    """[N m/kg] RMS at the hip, the knee and the ankle."""
    found = score(trial, "live-measured" if live else "measured", forces=forces)
    return np.array([getattr(found, joint) for joint in _JOINTS])


def _of_each_kind(trial: Path, folder: Path, live: bool) -> list[Array]:
    """Without a sensor, and then with each of `KINDS`."""
    found = [errors(trial, None, live=live)]
    for parts in KINDS.values():
        forces = save_shoes(folder / "insoles.csv", insole_rows(trial, parts))
        found.append(errors(trial, forces, live=live))
    return found


def _triple(values: Array, form: str = ".3f") -> str:
    return " / ".join(format(value, form) for value in values)


def main(arguments: Sequence[str] = ()) -> None:
    logging.getLogger("hpf.results").setLevel(logging.ERROR)
    trials = {}
    with tempfile.TemporaryDirectory() as folder:
        for trial in trial_folders(data_folder()):
            try:
                trials[trial.name] = _of_each_kind(trial, Path(folder), "--live" in arguments)
            except hpf.InputError as error:
                print(f"{trial.name} is refused, and left out: {error}")
    values = np.array(list(trials.values()))  # trial, kind, joint
    rows = [(name, *map(_triple, row)) for name, row in trials.items() if "--each" in arguments]
    rows.append(("Median", *map(_triple, np.median(values, axis=0))))
    rows.append(("Mean", *map(_triple, values.mean(axis=0))))
    better = (values[:, 1:] < values[:, :1]).sum(axis=0)
    rows.append(("Trials that gain", "", *(_triple(counts, "d") for counts in better)))
    title = f"Insoles, {len(trials)} trials: hip / knee / ankle [N m/kg]"
    print_table(title, ("", "Predicted", *KINDS), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
