"""What the alignment of forces takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from hpf_core.arrays import Mask
from hpf_dynamics.checks.finding import Finding
from hpf_wearables import FilterParameters, WrenchSeries

Axes = Literal["foot", "world", "y-up", "world-y-up"]
NamedOrigin = Literal["ankle", "heel", "sole", "midsole", "world"]
Origin = NamedOrigin | tuple[float, ...]  # or x, y, z [m] from the ankle, in the foot's axes


@dataclass(frozen=True, kw_only=True)
class ForceOptions:
    time_offset: float | Literal["auto"] | None = None  # the forces' time at the first frame
    lab_transform: tuple[float, ...] = ()
    axes: Axes = "foot"  # of a shoe table
    origin: Origin = "ankle"  # of its moments
    tare: Literal["swing", "standing"] | None = None
    mass: float | None = None
    filter: FilterParameters = field(default_factory=FilterParameters)

    @property
    def has_world_axes(self) -> bool:
        return self.axes in ("world", "world-y-up")

    @property
    def corrects_shoes(self) -> bool:
        return (self.time_offset, self.axes, self.origin) != (None, "foot", "ankle")

    @property
    def has_y_up(self) -> bool:
        return self.axes in ("y-up", "world-y-up")


@dataclass(frozen=True)
class Offset:
    """A time offset that was found, and its nearest rival."""

    seconds: float  # the forces' time at the motion's first frame
    misfit: float  # RMS, in body weights
    runner_up: float  # [s]
    runner_up_misfit: float


@dataclass(frozen=True, kw_only=True, eq=False)
class TrialForces:
    """The measured wrenches of one trial, and what was found on the way to them."""

    series: Mapping[str, WrenchSeries]  # by link: in its frame, and on the motion's clock
    missed: Mask  # (frames, 2): where a foot stood beside the plates
    # Of each foot whose sensor lacks some, as an insole does: which of fx to mz it measures.
    measured_parts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    from_plates: bool = False  # or a table about the lab's origin, which is treated alike
    from_shoe_table: bool = False  # so that its declared axes and origin count
    offset: Offset | None = None
    biases: Mapping[str, list[float]] = field(default_factory=dict)  # what a tare took off
    findings: tuple[Finding, ...] = ()
