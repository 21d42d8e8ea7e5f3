"""The main job on a synthetic trial, scored against that trial's truth."""

from pathlib import Path

import numpy as np
from rich.table import Table

from hpf.estimation import write_result
from hpf.progress import console, print_outcome
from hpf.results.folder import replaced_files
from hpf.results.staging import staged_result
from hpf.trial.request import TrialRequest
from hpf_core.arrays import GRAVITY, Array
from hpf_wearables.synthetic import SyntheticTrial, synthetic_trial

_LOAD = 5.0  # [kg], in the right hand
_JOINTS = ("L5S1", "Hip", "Knee", "Ankle", "Shoulder", "Elbow")


def run_demo(out: Path, *, replace: bool) -> None:
    """Write the trial as a lab would have it, and read it back the normal way."""
    files = (*replaced_files("estimate", out), "motion.mvnx", "shoes.csv")
    with staged_result(out, files, replace=replace) as folder:
        truth = synthetic_trial(load=_LOAD)
        motion, shoes = truth.write(folder)
        summary = write_result(TrialRequest(motion=motion, forces=(shoes,)), folder)
        table = _errors(truth, folder)
    console.print(table)
    print_outcome(summary, out)


def _errors(truth: SyntheticTrial, folder: Path) -> Table:
    angles, torques, wrenches = (
        np.genfromtxt(folder / f"{name}.csv", delimiter=",", names=True)
        for name in ("joint_angles", "joint_torques", "wrenches")
    )
    start, stop = truth.phases["hold"]
    holding = (wrenches["time"] > start) & (wrenches["time"] < stop)
    left, right = (
        -wrenches[f"{side}Hand_fz"][holding].mean() / GRAVITY for side in ("Left", "Right")
    )
    table = Table(
        "Joint",
        "Angle error [deg]",
        "Torque error [N m]",
        "Peak torque [N m]",
        title="RMS error against the synthetic truth",
        caption=f"A {_LOAD:g} kg box in the right hand: found {right:.2f} kg there, "
        f"{left:.2f} kg in the left",
    )
    for joint in _JOINTS:
        names = [name for name in truth.model.dof_names if name.split("_")[0].endswith(joint)]
        if joint == "Shoulder":
            names = [name for name in names if "C7" not in name]
        columns = list(map(truth.model.dof_index, names))
        angle = _rms(
            np.column_stack([angles[n] for n in names]) - truth.joint_positions[:, columns]
        )
        torque = _rms(np.column_stack([torques[n] for n in names]) - truth.torques[:, columns])
        peak = np.abs(truth.torques[:, columns]).max()
        table.add_row(joint, f"{np.degrees(angle):.2f}", f"{torque:.2f}", f"{peak:.0f}")
    return table


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))
