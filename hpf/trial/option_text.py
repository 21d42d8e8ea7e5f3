"""Read the options that have a syntax of their own."""

import math
import re
from dataclasses import dataclass
from typing import Literal, get_args

from hpf_core.errors import InputError
from hpf_dynamics.forces.types import NamedOrigin, Origin

_LOAD = re.compile(
    r"(?:(?P<hand>left|right|both)(?:hand)?=)?"
    r"(?P<mass>[\d.]+)(?:kg)?"
    r"(?:@(?P<start>[\d.]+)-(?P<stop>[\d.]+))?"
)
_SHARES = {"left": (1.0, 0.0), "right": (0.0, 1.0), "both": (0.5, 0.5)}
_HEAVIEST_LOAD = 500.0  # [kg]
_WITH_YAW = 4  # numbers in a transform
_WITH_QUATERNION = 7
_NORM_TOLERANCE = 0.01
_FARTHEST_ORIGIN = 0.5  # [m] from the ankle


@dataclass(frozen=True)
class KnownLoad:
    masses: tuple[float, float]  # [kg] in the left and in the right hand
    start: float = 0.0
    stop: float = math.inf


def parse_offset(text: str | None) -> float | Literal["auto"] | None:
    if text is None:
        return None
    if text.strip().lower() == "auto":
        return "auto"
    (seconds,) = _numbers("--time-offset", text, (1,), "Give seconds, or auto.")
    return seconds


def parse_transform(text: str | None) -> tuple[float, ...] | Literal["auto"]:
    if text is None:
        return ()
    if text.strip().lower() == "auto":
        return "auto"
    remedy = "Give X,Y,Z,YAW in metres and degrees, X,Y,Z,QX,QY,QZ,QW, or auto."
    values = _numbers("--lab-transform", text, (_WITH_YAW, _WITH_QUATERNION), remedy)
    if len(values) == _WITH_QUATERNION and abs(math.hypot(*values[3:]) - 1) > _NORM_TOLERANCE:
        raise InputError("this is no unit quaternion", place="--lab-transform", remedy=remedy)
    return values


def parse_origin(text: str | None) -> Origin:
    names: tuple[NamedOrigin, ...] = get_args(NamedOrigin)
    for name in names:
        if name == (text or "ankle").strip().lower():
            return name
    remedy = f"Give {', '.join(names)}, or X,Y,Z in metres from the ankle."
    point = _numbers("--force-origin", str(text), (3,), remedy)
    if math.hypot(*point) > _FARTHEST_ORIGIN:
        raise InputError(f"{text!r} is far from the foot", place="--force-origin", remedy=remedy)
    return point


def parse_load(text: str) -> KnownLoad:
    remedy = "Give [left=|right=]KG[@START-STOP], as in right=5@2.5-8."
    if match := _LOAD.fullmatch(text.lower().replace(" ", "")):
        given = ",".join(filter(None, match.group("mass", "start", "stop")))
        mass, *span = _numbers("--load", given, (1, 3), remedy)
        left, right = _SHARES[match["hand"] or "both"]
        load = KnownLoad((left * mass, right * mass), *span)
        if mass < _HEAVIEST_LOAD and load.start < load.stop:
            return load
    raise InputError(f"{text!r} is not a load", place="--load", remedy=remedy)


def _numbers(option: str, text: str, counts: tuple[int, ...], remedy: str) -> tuple[float, ...]:
    try:
        values = tuple(map(float, text.replace(",", " ").split()))
    except ValueError:
        values = ()
    if len(values) not in counts or not all(map(math.isfinite, values)):
        raise InputError(f"{text!r} cannot be read", place=option, remedy=remedy)
    return values
