"""Read a raw ftShoe dump: counter, Unix time, force and moment, for one sensor or one shoe."""

import dataclasses
import itertools
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines, open_text
from hpf_wearables.files.forces import channel
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.number_text import parse_row
from hpf_wearables.wrench_sources import FT_SHOES


def recognises(start: str) -> bool:
    return bool(
        re.match(r"\s*-?\d+[ \t]+\d{9,10}[.,]\d+([ \t]+\S+){6}[ \t]*$", start, re.MULTILINE)
    )


def read(path: str | PathLike[str]) -> list[ForceChannel]:
    side, part = _named(path, "left|right"), _named(path, "front|rear|total")
    source = next(s for s in FT_SHOES if s.topic == f"shoes/{side}/{part.replace('total', 'rear')}")
    # A dump's Fz is negative under load. A total is already in the shoe's axes.
    mounted = (
        {"orientation": (0, 0, 0, 1), "negate": True} if part == "total" else {"negate": False}
    )
    to_foot = dataclasses.replace(source, **mounted).to_link()
    with open_text(path) as file:
        lines = numbered_lines(file)

        def blocks() -> Iterator[tuple[list[int], Array]]:
            while block := list(itertools.islice(lines, 256)):
                rows = [parse_row(text, 8, f"line {number}")[1:] for number, text in block]
                yield [number for number, _ in block], np.array(rows)

        (series,) = channel.collect(blocks(), [lambda rows: rows[:, 1:] @ to_foot.T])
    return [ForceChannel(str(path), f"{side} {part}", source.link, *series, part=part)]


def _named(path: str | PathLike[str], choices: str) -> str:
    """The dump does not say which sensor it is, so its name or its folders must."""
    for name in Path(path).absolute().parts[:-4:-1]:
        if len(found := set(re.findall(choices, name.lower()))) == 1:
            return str(found.pop())
    raise InputError(
        f"the name of this ftShoe dump does not say {choices.replace('|', ' or ')}",
        remedy="Name it like left_frontForce_data.log.",
    )
