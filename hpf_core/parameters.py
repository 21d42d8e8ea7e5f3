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
                value = _converted(getattr(self, field.name), kinds[field.name], field.metadata)
            except InputError as error:
                place = f"{field.name}.{error.place}" if error.place else field.name
                raise InputError(error.cause, place=place, remedy=error.remedy) from None
            object.__setattr__(self, field.name, value)

    @classmethod
    def from_mapping(cls: type[P], values: Mapping[str, Any]) -> P:
        """Build from nested dictionaries, as read from YAML. An unknown key is an error."""
        fields = {field.name: field for field in dataclasses.fields(cls)}
        spelt = {re.sub(r"[\s-]+", "_", str(key).strip().lower()): key for key in values}
        if len(spelt) < len(values):
            raise InputError("a key is given twice, in two spellings")
        values = {name: values[key] for name, key in spelt.items()}
        for key in values:
            if key not in fields:
                raise InputError(f"unknown key {key!r}", remedy=suggest(str(key), cls._keys()))
        for name, field in fields.items():
            required = field.default is field.default_factory is dataclasses.MISSING
            if required and name not in values:
                raise InputError(f"the key {name!r} is missing")
        return cls(**values)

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


def _is_section(kind: Any) -> bool:
    return isinstance(kind, type) and not typing.get_origin(kind) and issubclass(kind, Parameters)


def _converted(value: Any, kind: Any, bounds: Mapping[str, Any]) -> Any:
    if kind is Any:
        return value
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if type(None) in arguments:
        return None if value is None else _converted(value, arguments[0], bounds)
    if origin is typing.Literal:
        if value not in arguments:
            remedy = suggest(_shown(value).strip("'"), map(str, arguments))
            raise InputError(f"{_shown(value)} is not a choice", remedy=remedy)
        return value
    if origin is tuple:
        if isinstance(value, str) and arguments == (str, ...):
            return (value,)
        items = _expect(value.tolist() if hasattr(value, "tolist") else value, list | tuple, "list")
        if arguments[-1] is not Ellipsis and len(items) != len(arguments):
            raise InputError(f"expected {len(arguments)} values, found {len(items)}")
        return tuple(_converted(item, arguments[0], bounds) for item in items)
    if origin is dict:
        return {
            _expect(key, str, "name"): _converted(item, arguments[1], bounds)
            for key, item in _expect(value, Mapping, "mapping").items()
        }
    if _is_section(kind):
        if isinstance(value, kind):
            return value
        return kind.from_mapping({} if value is None else _expect(value, Mapping, "mapping"))
    if kind in (int, float):
        return _number(value, kind, bounds)
    return _expect(value, kind, "true or false" if kind is bool else "text")


def _expect(value: T, kind: Any, description: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"found {_shown(value)} where {description} was expected")
    return value


def _number(value: Any, kind: type, bounds: Mapping[str, Any]) -> float:
    try:
        # Text is accepted because YAML 1.1 reads 1e-4 as a string.
        is_numeric = isinstance(value, numbers.Real | str) and not isinstance(value, bool)
        if isinstance(value, str) and re.fullmatch(r"[+-]?(0,\d+|\d+,(\d{1,2}|\d{4,}))", value):
            value = value.replace(",", ".")  # this comma cannot be for thousands
        number = float(value) if is_numeric else math.nan
    except (ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        has_comma = isinstance(value, str) and "," in value
        remedy = "Write decimals with a point." if has_comma else None
        raise InputError(f"{_shown(value)} is not a finite number", remedy=remedy)
    if kind is int and number != int(number):
        raise InputError(f"{_shown(value)} is not a whole number")
    if bounds.get("above") is not None and number <= bounds["above"]:
        raise InputError(f"{value} must be above {bounds['above']:g}")
    if bounds.get("at_least") is not None and number < bounds["at_least"]:
        raise InputError(f"{value} must be at least {bounds['at_least']:g}")
    if bounds.get("at_most") is not None and number > bounds["at_most"]:
        raise InputError(f"{value} must be at most {bounds['at_most']:g}")
    return kind(number)


def _shown(value: Any) -> str:
    """Shortened, since YAML's aliases can nest a small file into a huge value."""
    shortener = reprlib.Repr()
    shortener.maxlevel = 2
    return shortener.repr(value)
