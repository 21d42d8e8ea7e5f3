"""The report of `hpf estimate`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import PurePath
from typing import Any

from hpf.report.estimate_playback import EstimatePlayback
from hpf.report.estimate_plots import EstimatePlots
from hpf.report.page import Fact, Notice, Page
from hpf.report.table import Table, inputs_table, number, parameters_table
from hpf.trial.blocks import DynamicsBlock
from hpf_kinematics.types import KinematicsBlock
from hpf_model.model import Model

Summary = Mapping[str, Any]

_FORCE_SOURCES = {"measured": "by sensors", "predicted": "from the motion", "none": "not known"}
_NO_TORQUES = Notice(
    "No joint torques",
    "Torques depend on the forces between the feet and the ground, and this trial has none. "
    "Give them with --forces, or give --mass to predict them.",
)


class EstimateReport:
    """Takes a trial of `frames` frames block by block, in memory that does not grow with it."""

    def __init__(self, model: Model, frames: int) -> None:
        self._playback = EstimatePlayback(model, frames)
        self._plots = EstimatePlots(model, frames)

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        """Take in the next frames."""
        self._playback.add(kinematics, dynamics)
        self._plots.add(kinematics, dynamics)

    def write(self, path: str | PathLike[str], summary: Summary) -> None:
        """Write the page. `summary` is the content of summary.json."""
        without_forces = summary["forces"] == "none" and "ergonomics" not in summary
        Page(
            title="Joint angles" if without_forces else "Joint angles and torques",
            subtitle=", ".join(PurePath(item["file"]).name for item in summary["inputs"]),
            facts=_facts(summary),
            warnings=summary["warnings"],
            playback=self._playback.build(),
            panels=[*([_NO_TORQUES] if without_forces else []), *self._plots.build()],
            tables=[
                *_exposure_tables(summary.get("ergonomics")),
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
        misfits = "misfit {misfit:.2f}; next best {runner_up_misfit:.2f}".format(**offset)
        facts.append(Fact("Time offset", number(offset["seconds"], 3, " s"), misfits))
    return facts


def _duration(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s"


def _exposure_tables(exposure: Summary | None) -> list[Table]:
    if not exposure:
        return []
    joints = Table(
        "Load on each joint",
        ("Joint", "Peak [N m]", "At [s]", "Cumulative [N m s]", "Threshold [N m]", "Above it [s]"),
        [[joint, *measures.values()] for joint, measures in exposure["joints"].items()],
        note="Load is effort: the size of the joint's torque.",
    )
    lifts = Table(
        "Lifts",
        ("From [s]", "To [s]", "Load [kg]", "Peak L5/S1 [N m]", "At [s]"),
        [list(lift.values()) for lift in exposure["lifts"]],
    )
    return [joints, lifts] if exposure["lifts"] else [joints]


def _rmse_tables(residuals: Summary) -> list[Table]:
    if not residuals.get("rmse"):
        return []
    columns = ("link", "quantity", "unit", "x", "y", "z")
    return [
        Table(
            "Measured against estimated",
            ("Link", "Quantity", "Unit", "x", "y", "z"),
            [[row[column] for column in columns] for row in residuals["rmse"]],
            note="The RMS difference between each measurement and its estimate.",
        )
    ]
