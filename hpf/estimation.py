"""The main job: a recorded trial in, a folder of results out."""

import dataclasses
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from hpf.progress import progress_bar
from hpf.report.estimate import EstimateReport
from hpf.results.folder import FORMAT_VERSION, describe_files, replaced_files, write_summary
from hpf.results.staging import staged_result
from hpf.results.table_writer import EstimateTables
from hpf.trial.opening import Trial, load_trial
from hpf.trial.pipeline import estimate_blocks
from hpf.trial.request import TrialRequest
from hpf.trial.residuals import Residuals
from hpf_core.arrays import GRAVITY
from hpf_core.errors import InputError
from hpf_ergonomics.assessment import Assessment
from hpf_ergonomics.method import Frames


def estimate_trial(request: TrialRequest, out: Path, *, replace: bool) -> dict[str, Any]:
    """Write the whole result to `out`, or nothing. Returns its summary."""
    with staged_result(out, replaced_files("estimate", out), replace=replace) as folder:
        return write_result(request, folder)


def write_result(request: TrialRequest, folder: Path) -> dict[str, Any]:
    """Write the result's files into the empty `folder`. Returns its summary."""
    with progress_bar("Reading", None), ThreadPoolExecutor(1) as thread:
        inputs = thread.submit(describe_inputs, request)
        trial = load_trial(request)
    recording, model = trial.recording, trial.model
    sto_rows = len(recording) if request.sto else None
    tables = EstimateTables(folder, model, dynamics=bool(trial.mass), sto_rows=sto_rows)
    assessment = Assessment(recording.time, recording.rate, trial.config.ergonomics)
    report, residuals = EstimateReport(model, len(recording)), Residuals()
    with progress_bar("Estimating", len(recording)) as advance:
        for kinematics, dynamics in estimate_blocks(trial):
            for sink in (tables, report, residuals):
                sink.add(kinematics, dynamics)
            if dynamics is not None:
                hand_loads = -dynamics.wrenches[:, 2:, 2].sum(axis=1) / GRAVITY
                assessment.add(
                    Frames(time=kinematics.time, efforts=dynamics.efforts, hand_loads=hand_loads)
                )
            advance(len(kinematics.time))
    ergonomics = assessment.summary()
    if trial.mass and not ergonomics["joints"]:
        raise InputError(
            "no frame has both forces and an acceleration, which takes three frames in a row",
            file=request.motion,
        )
    summary = {
        "format_version": FORMAT_VERSION,
        "frames": len(recording),
        "rate_hz": recording.rate,
        "duration_s": float(recording.time[-1]),
        "mass_kg": trial.mass,
        "mass_source": trial.mass_source,
        "forces": trial.force_source,
        "dof": len(model.dofs),
        "ik": trial.ik,
        "warnings": [*trial.warnings, *residuals.warnings(model.mass)],
        "residuals": residuals.summary(),
        **_findings(trial, ergonomics),
        "options": request.options(),
        "parameters": trial.config.to_mapping(),
        "inputs": inputs.result(),
    }
    (folder / "model.urdf").write_text(model.urdf, encoding="utf-8")
    write_summary(folder, summary)
    report.write(folder / "report.html", summary)
    return summary


def _findings(trial: Trial, ergonomics: dict[str, Any]) -> dict[str, Any]:
    findings: dict[str, Any] = {}
    if trial.mass:
        findings["ergonomics"] = ergonomics
    if trial.forces.offset:
        findings["time_offset"] = dataclasses.asdict(trial.forces.offset)
    if trial.forces.biases:
        findings["tare"] = trial.forces.biases
    return findings


def describe_inputs(request: TrialRequest) -> list[dict[str, str]]:
    roles = [
        ("motion", request.motion),
        *(("forces", path) for path in request.forces),
        ("model", request.model),
        ("config", request.config),
    ]
    return describe_files(roles)
