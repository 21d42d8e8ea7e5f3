"""What the user asks of `hpf estimate`, from the command line or from a manifest's text."""

import dataclasses
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from hpf_core.errors import InputError

_LOAD = re.compile(r"(?:(left|right|both)(?:hand)?=)?([\d.]+)(?:kg)?(?:@([\d.]+)-([\d.]+))?")
_SHARES = {"left": (1.0, 0.0), "right": (0.0, 1.0), "both": (0.5, 0.5)}
_HEAVIEST_LOAD = 500.0  # [kg]


@dataclass(frozen=True)
class KnownLoad:
    masses: tuple[float, float]  # [kg] in the left and in the right hand
    start: float = 0.0
    stop: float = math.inf


@dataclass(frozen=True, kw_only=True)
class TrialRequest:
    """Each field is the option of that name."""

    motion: Path
    forces: tuple[Path, ...] = ()
    mass: float | None = None
    model: Path | None = None
    dof: int | None = None
    ik: str = "dynamical"
    config: Path | None = None
    namespace: str = "human"
    time_offset: str | None = None
    lab_transform: str | None = None
    tare: Literal["swing", "standing"] | None = None
    load: tuple[str, ...] = ()
    sto: bool = False

    def options(self) -> dict[str, Any]:
        """Everything but the files, as JSON has it."""
        values = dataclasses.asdict(self)
        plain = {
            k: v for k, v in values.items() if k not in ("motion", "forces", "model", "config")
        }
        return plain | {"load": list(self.load)}

    def parsed_offset(self) -> float | Literal["auto"] | None:
        if self.time_offset is None:
            return None
        if self.time_offset.strip().lower() == "auto":
            return "auto"
        return _numbers("--time-offset", self.time_offset, (1,), "Give seconds, or auto.")[0]

    def parsed_transform(self) -> tuple[float, ...]:
        if self.lab_transform is None:
            return ()
        remedy = "Give X,Y,Z,YAW in metres and degrees, or X,Y,Z,QX,QY,QZ,QW."
        values = _numbers("--lab-transform", self.lab_transform, (4, 7), remedy)
        if len(values) == 7 and abs(math.hypot(*values[3:]) - 1) > 0.01:
            raise InputError("this is no unit quaternion", place="--lab-transform", remedy=remedy)
        return values

    def parsed_loads(self) -> list[KnownLoad]:
        return [parse_load(text) for text in self.load]


def parse_load(text: str) -> KnownLoad:
    remedy = "Give [left=|right=]KG[@START-STOP], as in right=5@2.5-8."
    if match := _LOAD.fullmatch(text.lower().replace(" ", "")):
        given = ",".join(filter(None, match.groups()[1:]))
        mass, *span = _numbers("--load", given, (1, 3), remedy)
        left, right = _SHARES[match[1] or "both"]
        if mass < _HEAVIEST_LOAD and (not span or span[0] < span[1]):
            return KnownLoad((left * mass, right * mass), *span)
    raise InputError(f"{text!r} is not a load", place="--load", remedy=remedy)


def _numbers(option: str, text: str, counts: tuple[int, ...], remedy: str) -> tuple[float, ...]:
    try:
        values = tuple(map(float, text.replace(",", " ").split()))
    except ValueError:
        values = ()
    if len(values) not in counts or not all(map(math.isfinite, values)):
        raise InputError(f"{text!r} cannot be read", place=option, remedy=remedy)
    return values
