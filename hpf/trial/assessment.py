"""What a trial's estimates come to: their fit, their ergonomics, and the summary of it all."""

import dataclasses
from typing import Any

from hpf.results.folder import FORMAT_VERSION
from hpf.trial.blocks import DynamicsBlock
from hpf.trial.checking import Trial
from hpf.trial.doubtful_lifts import noting_lifts, set_lifts_apart
from hpf.trial.residuals import Residuals
from hpf_core.arrays import GRAVITY
from hpf_core.errors import InputError
from hpf_dynamics.checks.catalogue import check_fit
from hpf_dynamics.checks.evidence import FitEvidence
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.checks.other_support import SupportLog
from hpf_ergonomics.assessment import Assessment
from hpf_ergonomics.method import Frames
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import CONTACT_LINKS, HANDS

_HAND_COLUMNS = [CONTACT_LINKS.index(hand) for hand in HANDS]


class TrialAssessment:
    """Takes the estimates block by block."""

    def __init__(self, trial: Trial) -> None:
        recording = trial.recording
        self._trial = trial
        self._residuals = Residuals()
        self._supports = SupportLog(recording.time)
        self._ergonomics = Assessment(recording.time, recording.rate, trial.setup.config.ergonomics)

    def add(self, kinematics: KinematicsBlock, dynamics: DynamicsBlock | None) -> None:
        self._residuals.add(kinematics, dynamics)
        if dynamics is not None:
            hand_loads = -dynamics.wrenches[:, _HAND_COLUMNS, 2].sum(axis=1) / GRAVITY
            frames = Frames(time=kinematics.time, efforts=dynamics.efforts, hand_loads=hand_loads)
            self._ergonomics.add(frames)
            self._supports.add(dynamics.other_support)

    def summary(self, inputs: list[dict[str, str]]) -> dict[str, Any]:
        """The content of summary.json."""
        residuals = self._residuals.summary()
        of_supports = self._supports.findings()
        sections = self._optional_sections(is_supported=bool(of_supports))
        ergonomics = sections.get("ergonomics", {})
        of_inputs = [noting_lifts(finding, ergonomics) for finding in self._trial.findings]
        trial = dataclasses.replace(self._trial, findings=of_inputs)
        of_fit = [*of_supports, *self._fit_findings(residuals)]
        duration = float(trial.recording.time[-1])
        return {
            "format_version": FORMAT_VERSION,
            "frames": len(trial.recording),
            "rate_hz": trial.recording.rate,
            "duration_s": duration,
            "mass_kg": trial.mass.kg,
            "mass_source": trial.mass.source,
            "forces": trial.force_source,
            "dof": len(trial.model.dofs),
            "ik": trial.setup.request.ik,
            "warnings": [*trial.warnings, *(finding.message for finding in of_fit)],
            "findings": [finding.to_mapping(duration) for finding in (*trial.findings, *of_fit)],
            "residuals": residuals,
            **sections,
            "options": trial.setup.request.options(),
            "parameters": trial.setup.config.to_mapping(),
            "inputs": inputs,
        }

    def _fit_findings(self, residuals: dict[str, Any]) -> list[Finding]:
        return check_fit(FitEvidence(orientation_error=residuals["orientation_rms_deg"]))

    def _optional_sections(self, *, is_supported: bool) -> dict[str, Any]:
        trial = self._trial
        sections: dict[str, Any] = {}
        if trial.has_torques:
            sections["ergonomics"] = set_lifts_apart(self._ergonomics.summary(), trial.findings)
            if not sections["ergonomics"]["joints"] and not is_supported:
                raise InputError(
                    "no frame has both forces and an acceleration, "
                    "which takes three frames in a row",
                    file=trial.setup.request.motion,
                )
        return sections | trial.forces.summary_sections()
