"""One trial of a study, as a worker runs it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hpf.config import Config, read_config
from hpf.results.folder import ESTIMATE, SUMMARY, read_summary, replaced_files
from hpf.results.staging import staged_result
from hpf.results.study_table import DONE, SKIPPED, Row, failure_row, result_row
from hpf.trial.request import TrialRequest
from hpf.trial.way import write_estimate
from hpf_core.errors import HpfError, InputError


@dataclass(frozen=True)
class Job:
    request: TrialRequest
    out: Path
    redo: bool

    def run(self) -> Row:
        """Never raises: one trial's fault must not end the study."""
        try:
            if (self.out / SUMMARY).exists() and not self.redo:
                return result_row(SKIPPED, self._finished_summary())
            with staged_result(self.out, replaced_files(ESTIMATE, self.out), replace=True) as stage:
                return result_row(DONE, write_estimate(self.request, stage))
        except (HpfError, OSError) as error:
            return failure_row(error)
        except Exception as error:
            return failure_row(repr(error))

    def _finished_summary(self) -> dict[str, Any]:
        summary = read_summary(self.out)
        if not self._is_ours(summary):
            cause = "this result is of other inputs or options"
            raise InputError(cause, file=self.out, remedy="Delete it, or add --force to redo all.")
        return summary

    def _is_ours(self, summary: dict[str, Any]) -> bool:
        request = self.request
        # An option that an earlier release did not have counts as left at its default.
        options = TrialRequest(motion=request.motion).options() | summary.get("options", {})
        if (summary["inputs"], options) != (request.describe_inputs(), request.options()):
            return False
        if isinstance(request.config, Mapping):  # it has no file among the inputs
            return Config.from_mapping(summary["parameters"]) == read_config(request.config)
        return True
