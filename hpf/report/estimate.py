"""The report of `hpf estimate`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import PurePath
from typing import Any

from hpf.report.estimate_playback import EstimatePlayback
from hpf.report.estimate_plots import EstimatePlots
from hpf.report.page import Fact, Notice, Page
from hpf.report.table import Table, inputs_table, number, parameters_table, records_table
from hpf.trial.blocks import DynamicsBlock
from hpf_dynamics.partial.unknown import legs_unknown
from hpf_kinematics.types import KinematicsBlock
from hpf_model.model import Model

Summary = Mapping[str, Any]

_FORCE_SOURCES = {"measured": "by sensors", "predicted": "from the motion", "none": "not known"}
_LONGEST_IN_SECONDS = 120  # [s]: a longer duration is shown in minutes
# Each table's headings, by the summary's key.
_JOINT_COLUMNS = {
    "joint": "Joint",
    "peak_nm": "Peak [N m]",
    "peak_time_s": "At [s]",
    "cumulative_nm_s": "Cumulative [N m s]",
    "threshold_nm": "Threshold [N m]",
    "time_above_s": "Above it [s]",
}
_LIFT_COLUMNS = {
    "start_s": "From [s]",
    "stop_s": "To [s]",
    "load_kg": "Load [kg]",
    "peak_l5s1_nm": "Peak L5/S1 [N m]",
    "peak_time_s": "At [s]",
}
_RMSE_COLUMNS = {
    "link": "Link",
    "quantity": "Quantity",
    "unit": "Unit",
    "x": "x",
    "y": "y",
    "z": "z",
}
_NO_TORQUES = Notice(
    "No joint torques",
    "Torques depend on the forces between the feet and the ground, and this trial has none. "
    "Give them with --forces, or give --mass to predict them.",
)


class EstimateReport:
    """Takes a trial of `frames` frames block by block, in memory that does not grow with it."""

    def __init__(self, model: Model, frames: int, untracked: frozenset[str] = frozenset()) -> None:
        self._playback = EstimatePlayback(model, frames, untracked)
        self._plots = EstimatePlots(model, frames, untracked)
        self._untracked = untracked

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        """Take in the next frames."""
        self._playback.add(kinematics, dynamics)
        self._plots.add(kinematics, dynamics)

    def write(self, path: str | PathLike[str], summary: Summary) -> None:
        """Write the page. `summary` is the content of summary.json."""
        without_forces = summary["forces"] == "none" and "ergonomics" not in summary
        notices = [_NO_TORQUES] if without_forces and not legs_unknown(self._untracked) else []
        Page(
            title="Joint angles" if without_forces else "Joint angles and torques",
            subtitle=", ".join(PurePath(item["file"]).name for item in summary["inputs"]),
            facts=_facts(summary),
            findings=summary["findings"],
            warnings=summary["warnings"],
            playback=self._playback.build(),
            panels=[*notices, *self._plots.build()],
            tables=[
                *_ergonomics_tables(summary.get("ergonomics")),
                *_rmse_tables(summary["residuals"]),
                inputs_table(summary["inputs"]),
                parameters_table(summary["parameters"]),
            ],
        ).write(path)


def _facts(summary: Summary) -> list[Fact]:
    residuals = summary["residuals"]
    sampling = f"{summary['frames']:,} frames at {summary['rate_hz']:.4g} Hz"
    facts = [
        Fact("Duration", _duration(summary["duration_s"]), sampling),
        Fact("Body mass", number(summary["mass_kg"], 1, " kg"), summary["mass_source"]),
        Fact("Model", f"{summary['dof']} DoF", f"{summary['ik']} inverse kinematics"),
        Fact("Ground forces", summary["forces"].capitalize(), _FORCE_SOURCES[summary["forces"]]),
        Fact(
            "Orientation error",
            number(residuals["orientation_rms_deg"], 2, "°"),
            f"RMS; {number(residuals['orientation_max_deg'], 2, '°')} at worst",
        ),
    ]
    if "force_rms_n" in residuals:
        force = number(residuals["force_rms_n"], 1, " N")
        moment = number(residuals["moment_rms_nm"], 1, " N m")
        facts.append(Fact("Residual force", force, f"RMS; moment {moment}"))
    if offset := summary.get("time_offset"):
        facts.append(Fact("Time offset", number(offset["seconds"], 3, " s"), _misfits(offset)))
        if drift := offset.get("drift_s"):
            facts.append(Fact("Clock drift", number(drift, 3, " s"), "over the trial; taken out"))
    if lab := summary.get("lab_transform"):
        facts.append(Fact("Lab transform", lab["transform"].replace(",", ", "), _misfits(lab)))
    return facts


def _misfits(found: Mapping[str, Any]) -> str:
    return "misfit {misfit:.2f}; next best {runner_up_misfit:.2f}".format(**found)


def _duration(seconds: float) -> str:
    if seconds < _LONGEST_IN_SECONDS:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s"


def _ergonomics_tables(ergonomics: Summary | None) -> list[Table]:
    if not ergonomics:
        return []
    joints = [{"joint": joint, **loads} for joint, loads in ergonomics["joints"].items()]
    note = "Load is effort: the size of the joint's torque."
    tables = [records_table("Load on each joint", _JOINT_COLUMNS, joints, note)]
    if ergonomics["lifts"]:
        tables.append(records_table("Lifts", _LIFT_COLUMNS, ergonomics["lifts"]))
    return tables


def _rmse_tables(residuals: Summary) -> list[Table]:
    if not residuals.get("rmse"):
        return []
    note = "The RMS difference between each measurement and its estimate."
    return [records_table("Measured against estimated", _RMSE_COLUMNS, residuals["rmse"], note)]
