"""What the alignment of forces takes and gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from hpf_core.arrays import Mask
from hpf_dynamics.checks.finding import Finding
from hpf_wearables import FilterParameters, WrenchSeries

Axes = Literal["foot", "world", "y-up", "world-y-up"]
NamedOrigin = Literal["ankle", "heel", "sole", "midsole", "world"]
Origin = NamedOrigin | tuple[float, ...]  # or x, y, z [m] from the ankle, in the foot's axes


@dataclass(frozen=True, kw_only=True)
class ForceOptions:
    time_offset: float | Literal["auto"] | None = None  # the forces' time at the first frame
    lab_transform: tuple[float, ...] | Literal["auto"] = ()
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
    drift_s: float = 0.0  # that the forces' clock has gained by the motion's last frame


@dataclass(frozen=True)
class LabPose:
    """A lab transform that was found, and its nearest rival."""

    transform: tuple[float, ...]  # x, y, z [m] and yaw [degrees]
    misfit: float  # RMS, in body weights
    runner_up: tuple[float, ...]
    runner_up_misfit: float

    @staticmethod
    def as_option(transform: tuple[float, ...]) -> str:
        return ",".join(f"{number:g}" for number in transform)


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
    lab: LabPose | None = None
    biases: Mapping[str, list[float]] = field(default_factory=dict)  # what a tare took off
    findings: tuple[Finding, ...] = ()

    def summary_sections(self) -> dict[str, Any]:
        """What `auto` and a tare found, as summary.json has it."""
        sections: dict[str, Any] = {}
        if self.offset:
            sections["time_offset"] = asdict(self.offset)
        if self.lab:
            sections["lab_transform"] = {
                "transform": LabPose.as_option(self.lab.transform),
                "misfit": self.lab.misfit,
                "runner_up": LabPose.as_option(self.lab.runner_up),
                "runner_up_misfit": self.lab.runner_up_misfit,
            }
        if self.biases:
            sections["tare"] = self.biases
        return sections
