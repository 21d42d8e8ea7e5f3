"""The units that force files state, each with its factor to SI."""

from hpf_core.errors import InputError

TIME = {
    "s": 1.0,
    "sec": 1.0,
    "seconds": 1.0,
    "ms": 1e-3,
    "msec": 1e-3,
    "us": 1e-6,
    "ns": 1e-9,
}
FORCE = {
    "n": 1.0,
    "nt": 1.0,
    "newton": 1.0,
    "newtons": 1.0,
    "kn": 1e3,
    "lbf": 4.4482216,
    "kgf": 9.80665,
}
MOMENT = {"nm": 1.0, "nmm": 1e-3, "ncm": 1e-2, "knm": 1e3, "mmn": 1e-3, "ntmm": 1e-3}
LENGTH = {"m": 1.0, "cm": 1e-2, "mm": 1e-3} | {
    prefix + metre: size
    for prefix, size in (("", 1.0), ("centi", 1e-2), ("milli", 1e-3))
    for metre in ("meter", "meters", "metre", "metres")
}


def factor(unit: str, known: dict[str, float], column: str) -> float:
    """What turns `column`, which is in one of the `known` units or has none, into SI."""
    if unit and unit not in known:
        remedy = f"Use one of {', '.join(known)}."
        raise InputError(f"the unit {unit!r} is not known", place=f"column {column}", remedy=remedy)
    return known.get(unit, 1.0)
