"""Forces that misfit the motion read as loads in the hands, so such lifts are listed apart."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.checks.misfit import MisfitFinding

_NOTE = " {count} lift(s) found meanwhile may be false, and are listed apart as doubtful_lifts."

_Lift = dict[str, Any]


def set_lifts_apart(ergonomics: dict[str, Any], findings: Sequence[Finding]) -> dict[str, Any]:
    """The summary's `ergonomics`, in which `lifts` keeps only those outside every misfit."""
    lifts = ergonomics["lifts"]
    doubtful = [lift for lift in lifts if any(_spoils(finding, lift) for finding in findings)]
    if not doubtful:
        return ergonomics
    sound = [lift for lift in lifts if lift not in doubtful]
    return ergonomics | {"lifts": sound, "doubtful_lifts": doubtful}


def noting_lifts(finding: Finding, ergonomics: dict[str, Any]) -> Finding:
    """The finding, which says how many lifts it has set apart."""
    count = sum(_spoils(finding, lift) for lift in ergonomics.get("doubtful_lifts", ()))
    if not count:
        return finding
    return dataclasses.replace(finding, message=finding.message + _NOTE.format(count=count))


def _spoils(finding: Finding, lift: _Lift) -> bool:
    return isinstance(finding, MisfitFinding) and finding.covers(lift["start_s"], lift["stop_s"])
