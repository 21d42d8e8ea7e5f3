"""One trial of a study, as a worker runs it."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hpf.config import Config, read_config
from hpf.results.folder import ESTIMATE, SUMMARY, read_summary
from hpf.results.room import room_for
from hpf.results.staging import staged
from hpf.results.study_table import DONE, SKIPPED, Row, failure_row, result_row
from hpf.trial.option_text import parse_load, parse_offset, parse_origin, parse_transform
from hpf.trial.request import TrialRequest
from hpf.trial.way import write_estimate
from hpf_core.errors import HpfError, InputError


@dataclass(frozen=True)
class Job:
    request: TrialRequest
    out: Path
    redo: bool
    inputs: tuple[Path, ...]  # those of the whole study that are in the way

    def run(self) -> Row:
        """Never raises: one trial's fault must not end the study."""
        try:
            if self._is_to_skip():
                return result_row(SKIPPED, self._finished_summary())
            return self._estimate()
        except (HpfError, OSError) as error:
            return failure_row(error)
        except Exception as error:
            return failure_row(repr(error))

    def _is_to_skip(self) -> bool:
        return (self.out / SUMMARY).exists() and not self.redo

    def _estimate(self) -> Row:
        room = functools.partial(
            room_for, ESTIMATE, self.out, replace=self.redo, inputs=self.inputs
        )
        try:
            with staged(self.out, room) as stage:
                return result_row(DONE, write_estimate(self.request, stage))
        except InputError:
            if not self._is_to_skip():
                raise
        return result_row(SKIPPED, self._finished_summary())  # another run finished it meanwhile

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
        if _meaning(options) != _meaning(request.options()):
            return False
        if summary["inputs"] != request.describe_inputs():
            return False
        if isinstance(request.config, Mapping):  # it has no file among the inputs
            return Config.from_mapping(summary["parameters"]) == read_config(request.config)
        return True


def _meaning(options: dict[str, Any]) -> dict[str, Any]:
    """An offset of 0.1 is one of 0.10."""
    return options | {
        "time_offset": parse_offset(options["time_offset"]),
        "lab_transform": parse_transform(options["lab_transform"]),
        "force_origin": parse_origin(options["force_origin"]),
        "load": list(map(parse_load, options["load"])),
    }
