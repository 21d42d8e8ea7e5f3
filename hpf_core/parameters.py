"""Typed, validated parameters. YAML, ROS parameters and the manual's tables derive from them."""

import dataclasses
import math
import numbers
import re
import reprlib
import typing
from collections.abc import Mapping
from typing import Any, TypeVar

from hpf_core.errors import InputError, suggest

T = TypeVar("T")
P = TypeVar("P", bound="Parameters")

# A comma that cannot be for thousands: after a lone 0, or before other than three digits.
_DECIMAL_COMMA = re.compile(r"[+-]?(0,\d+|\d+,(\d{1,2}|\d{4,}))")
_DEEPEST_SHOWN = 2  # levels of a nested value, in a message


def parameter(
    default: Any = dataclasses.MISSING,
    doc: str = "",
    *,
    above: float | None = None,
    at_least: float | None = None,
    at_most: float | None = None,
) -> Any:
    """A field of a `Parameters` class. `doc` ends in the unit, in brackets."""
    metadata = {"doc": doc, "above": above, "at_least": at_least, "at_most": at_most}
    if isinstance(default, dict | Parameters):
        return dataclasses.field(default_factory=lambda: default, metadata=metadata)
    return dataclasses.field(default=default, metadata=metadata)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Parameters:
    """Base class: converts each field to its annotated type and checks its range."""

    def __post_init__(self) -> None:
        kinds = typing.get_type_hints(type(self))
        for field in dataclasses.fields(self):
            try:
                given = _over_default(getattr(self, field.name), field)
                value = _converted(given, kinds[field.name], field.metadata)
            except InputError as error:
                place = f"{field.name}.{error.place}" if error.place else field.name
                raise InputError(error.cause, place=place, remedy=error.remedy) from None
            object.__setattr__(self, field.name, value)

    @classmethod
    def from_mapping(cls: type[P], values: Mapping[str, Any]) -> P:
        """Build from nested dictionaries, as read from YAML. An unknown key is an error."""
        fields = {field.name: field for field in dataclasses.fields(cls)}
        respelt = {_field_name(key): value for key, value in values.items()}
        if len(respelt) < len(values):
            raise InputError("a key is given twice, in two spellings")
        for key in respelt:
            if key not in fields:
                raise InputError(f"unknown key {key!r}", remedy=suggest(key, cls._keys()))
        for name, field in fields.items():
            required = field.default is field.default_factory is dataclasses.MISSING
            if required and name not in respelt:
                raise InputError(f"the key {name!r} is missing")
        return cls(**respelt)

    def to_mapping(self) -> dict[str, Any]:
        """Nested dictionaries, which `from_mapping` turns back into these parameters."""
        return dataclasses.asdict(self)

    @classmethod
    def _keys(cls) -> list[str]:
        """Own keys and, dotted, those of the sections, for a key put at the wrong depth."""
        keys = []
        for name, kind in typing.get_type_hints(cls).items():
            keys.append(name)
            if _is_section(kind):
                keys += [f"{name}.{key}" for key in kind._keys()]
        return keys


def _field_name(key: Any) -> str:
    """`Time-offset` and `time offset` both mean `time_offset`."""
    return re.sub(r"[\s-]+", "_", str(key).strip().lower())


def _over_default(value: Any, field: dataclasses.Field[Any]) -> Any:
    """The keys that a section leaves out are as in its owner's default, not as in its class."""
    factory = field.default_factory
    default = None if factory is dataclasses.MISSING else factory()
    if not isinstance(default, Parameters) or not isinstance(value, Mapping | None):
        return value
    given = value or {}  # None is a heading with nothing under it
    named = set(map(_field_name, given))
    return {name: item for name, item in vars(default).items() if name not in named} | dict(given)


def _is_section(kind: Any) -> bool:
    return isinstance(kind, type) and not typing.get_origin(kind) and issubclass(kind, Parameters)


def _converted(value: Any, kind: Any, bounds: Mapping[str, Any]) -> Any:
    """`value` as the annotated type `kind`. Every number in it must be within `bounds`."""
    if kind is Any:
        return value
    origin = typing.get_origin(kind)
    arguments = typing.get_args(kind)
    if type(None) in arguments:
        return None if value is None else _converted(value, arguments[0], bounds)
    if origin is typing.Literal:
        return _choice(value, arguments)
    if origin is tuple:
        return _tuple(value, arguments, bounds)
    if origin is dict:
        _, item_kind = arguments
        return _dictionary(value, item_kind, bounds)
    if _is_section(kind):
        return _section(value, kind)
    if kind in (int, float):
        return _number(value, kind, bounds)
    return _expect(value, kind, "true or false" if kind is bool else "text")


def _choice(value: T, choices: tuple[Any, ...]) -> T:
    if value not in choices:
        remedy = suggest(_shown(value).strip("'"), map(str, choices))
        raise InputError(f"{_shown(value)} is not a choice", remedy=remedy)
    return value


def _tuple(value: Any, kinds: tuple[Any, ...], bounds: Mapping[str, Any]) -> tuple[Any, ...]:
    """Every item is of the first of `kinds`. One name may stand for a list of names."""
    if isinstance(value, str) and kinds == (str, ...):
        return (value,)
    if hasattr(value, "tolist"):
        value = value.tolist()
    items = _expect(value, list | tuple, "list")
    if Ellipsis not in kinds and len(items) != len(kinds):
        raise InputError(f"expected {len(kinds)} values, found {len(items)}")
    return tuple(_converted(item, kinds[0], bounds) for item in items)


def _dictionary(value: Any, item_kind: Any, bounds: Mapping[str, Any]) -> dict[str, Any]:
    return {
        _expect(key, str, "name"): _converted(item, item_kind, bounds)
        for key, item in _expect(value, Mapping, "mapping").items()
    }


def _section(value: Any, kind: type[P]) -> P:
    if isinstance(value, kind):
        return value
    if value is None:  # a heading with nothing under it
        return kind.from_mapping({})
    return kind.from_mapping(_expect(value, Mapping, "mapping"))


def _expect(value: T, kind: Any, description: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"found {_shown(value)} where {description} was expected")
    return value


def _number(value: Any, kind: type, bounds: Mapping[str, Any]) -> float:
    if isinstance(value, str) and _DECIMAL_COMMA.fullmatch(value):
        value = value.replace(",", ".")
    number = _float_or_nan(value)
    if not math.isfinite(number):
        has_comma = isinstance(value, str) and "," in value
        remedy = "Write decimals with a point." if has_comma else None
        raise InputError(f"{_shown(value)} is not a finite number", remedy=remedy)
    if kind is int and number != int(number):
        raise InputError(f"{_shown(value)} is not a whole number")
    _check_bounds(number, str(value), bounds)
    return kind(number)


def _float_or_nan(value: Any) -> float:
    # Text is accepted because YAML 1.1 reads 1e-4 as a string.
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
        return math.nan
    try:
        return float(value)
    except (ValueError, OverflowError):
        return math.nan


def _check_bounds(number: float, written: str, bounds: Mapping[str, Any]) -> None:
    if bounds.get("above") is not None and number <= bounds["above"]:
        raise InputError(f"{written} must be above {bounds['above']:g}")
    if bounds.get("at_least") is not None and number < bounds["at_least"]:
        raise InputError(f"{written} must be at least {bounds['at_least']:g}")
    if bounds.get("at_most") is not None and number > bounds["at_most"]:
        raise InputError(f"{written} must be at most {bounds['at_most']:g}")


def _shown(value: Any) -> str:
    """Shortened, since YAML's aliases can nest a small file into a huge value."""
    shortener = reprlib.Repr()
    shortener.maxlevel = _DEEPEST_SHOWN
    return shortener.repr(value)
