"""The findings that a node shows at present."""

import math
import re
import time

from hpf_dynamics.checks.finding import Finding

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def gist(finding: Finding) -> str:
    """What stays the same while a finding's numbers are refined."""
    return _NUMBER.sub("", f"{finding.code} {finding.message}")


def numbers(finding: Finding) -> list[float]:
    return [float(number) for number in _NUMBER.findall(finding.message)]


class Findings:
    """Each is shown for a while after it was last made, so that a passing one can be read."""

    def __init__(self) -> None:
        self._shown: dict[str, tuple[Finding, float]] = {}  # by subject: until when [s]

    def show(self, subject: str, finding: Finding, seconds: float = math.inf) -> None:
        self._shown[subject] = finding, time.monotonic() + seconds

    def withdraw(self, subject: str) -> None:
        self._shown.pop(subject, None)

    def has(self, subject: str) -> bool:
        return subject in self._shown and self._shown[subject][1] > time.monotonic()

    def current(self) -> tuple[Finding, ...]:
        return tuple(one for subject, (one, _) in self._shown.items() if self.has(subject))
