"""Parameters are converted to their types, and checked."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pytest

from hpf_core.errors import InputError
from hpf_core.parameters import Parameters, parameter


@dataclass(frozen=True, kw_only=True)
class Filter(Parameters):
    cut_off: float = parameter(6.0, above=0)
    order: int = parameter(2, at_least=1, at_most=4)


@dataclass(frozen=True, kw_only=True)
class Settings(Parameters):
    filter: Filter = parameter(Filter())
    side: Literal["left", "right"] = parameter("left")
    mass: float | None = parameter(None)
    origin: tuple[float, float] = parameter((0.0, 0.0))
    links: tuple[str, ...] = parameter(())
    gains: dict[str, float] = parameter({}, above=0)
    causal: bool = parameter(False)


@pytest.mark.parametrize(
    ("key", "given", "meant"),
    [
        ("mass", "1e-4", 1e-4),
        ("mass", "72,5", 72.5),
        ("origin", np.array([1, 2]), (1.0, 2.0)),
        ("links", "Head", ("Head",)),
        ("filter", None, Filter()),
        ("filter", {"Cut-off": 3, "order": 4.0}, Filter(cut_off=3, order=4)),
    ],
)
def test_a_value_becomes_what_was_meant(key, given, meant):
    assert repr(getattr(Settings.from_mapping({key: given}), key)) == repr(meant)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"filter": {"cut_off": 0}}, "filter.cut_off: 0 must be above 0"),
        ({"filter": {"order": 0}}, "0 must be at least 1"),
        ({"filter": {"order": 5}}, "5 must be at most 4"),
        ({"filter": {"order": 1.5}}, "not a whole number"),
        ({"filter": {"cut_off": 1, "cut-off": 2}}, "given twice"),
        ({"cut_off": 1}, "Did you mean 'filter.cut_off'"),
        ({"mass": "1,000"}, "Write decimals with a point"),
        ({"mass": True}, "not a finite number"),
        ({"mass": float("nan")}, "not a finite number"),
        ({"side": "rigth"}, "Did you mean 'right'"),
        ({"origin": [1]}, "expected 2 values, found 1"),
        ({"gains": {"knee": -1}}, "gains: -1 must be above 0"),
        ({"causal": 1}, "true or false"),
    ],
)
def test_a_fault_is_named(values, message):
    with pytest.raises(InputError, match=message):
        Settings.from_mapping(values)
