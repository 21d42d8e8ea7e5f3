"""Tell which parts of a foot's wrench its sensor measures: no real one reads exactly 0 for ever."""

import dataclasses
import itertools
from collections.abc import Iterator, Mapping

import numpy as np

from hpf_core.arrays import Array
from hpf_dynamics.checks.finding import Finding
from hpf_dynamics.forces.types import TrialForces
from hpf_model.anatomy import FEET
from hpf_wearables import WrenchSeries
from hpf_wearables.files.forces.channel import WRENCH_PARTS
from hpf_wearables.recording import BLOCK_FRAMES

Parts = tuple[str, ...]  # of WRENCH_PARTS

_NORMAL = WRENCH_PARTS.index("fz")
_ROUNDING = 1e-9  # [N] or [N m] that turning a sensor's axes can leave of a zero
_LIFTED = 20.0  # [N]
_SYMMETRIC = ({"fz", "my"}, {"fx", "fz", "my"})


class PartsWatch:
    """A part that has only ever been zero is not measured, with two exceptions.

    A foot that has read nothing at all is in the air. And one that has never been lifted, and has
    nothing outside the sagittal plane, stands in a simulated trial.
    """

    def __init__(self) -> None:
        self.parts: Parts = WRENCH_PARTS
        self._seen = np.zeros(len(WRENCH_PARTS), bool)
        self._lifted = False
        self.is_sure = False  # that every part is measured

    def add(self, wrenches: Array) -> None:
        """One reading or many, in the foot's frame."""
        if self.is_sure:
            return
        rows = wrenches.reshape(-1, len(WRENCH_PARTS))
        self._seen |= (np.abs(rows) > _ROUNDING).any(axis=0)
        self._lifted |= bool((rows[:, _NORMAL] < _LIFTED).any())
        self.is_sure = bool(self._seen.all())
        seen = tuple(itertools.compress(WRENCH_PARTS, self._seen))
        is_simulated = set(seen) in _SYMMETRIC and not self._lifted
        self.parts = seen if "fz" in seen and not is_simulated else WRENCH_PARTS


class FeetWatch:
    """The same for both feet."""

    def __init__(self) -> None:
        self._feet = {foot: PartsWatch() for foot in FEET}

    def add(self, wrenches: Mapping[str, Array]) -> dict[str, Parts]:
        """The measured parts of each foot that so far lacks some."""
        for foot, watch in self._feet.items():
            if foot in wrenches:
                watch.add(wrenches[foot])
        return {foot: one.parts for foot, one in self._feet.items() if one.parts != WRENCH_PARTS}


def with_measured_parts(forces: TrialForces) -> TrialForces:
    """`forces` without the declared parts that are zero throughout, and with a finding of those."""
    parts, zeros = {}, {}
    for foot in FEET:
        declared = forces.measured_parts.get(foot, WRENCH_PARTS)
        seen = _parts_of(forces.series[foot])
        parts[foot] = tuple(part for part in declared if part in seen)
        zeros[foot] = ", ".join(part for part in declared if part not in seen)
    return dataclasses.replace(
        forces,
        measured_parts={foot: own for foot, own in parts.items() if own != WRENCH_PARTS},
        findings=(*forces.findings, *_findings(zeros)),
    )


def _findings(zeros: Mapping[str, str]) -> Iterator[Finding]:
    for columns in dict.fromkeys(filter(None, zeros.values())):
        feet = " and ".join(foot for foot in zeros if zeros[foot] == columns)
        yield Finding(
            "force_sensor",
            f"The forces of {feet} are zero throughout in {columns}. These parts are "
            "predicted, as for insoles. If they should have been measured, check the sensor.",
        )


def _parts_of(series: WrenchSeries) -> Parts:
    watch = PartsWatch()
    for start in range(0, len(series.time), BLOCK_FRAMES):
        watch.add(series.values[start : start + BLOCK_FRAMES])
        if watch.is_sure:
            break
    return watch.parts
