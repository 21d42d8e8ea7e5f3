"""Read a raw ftShoe dump: counter, Unix time, force and moment, for one sensor or one shoe."""

import dataclasses
import itertools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

import numpy as np

from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_core.files import numbered_lines, open_text
from hpf_wearables.files.file_format import FileFormat, FilePath, first_text
from hpf_wearables.files.forces import channel
from hpf_wearables.files.forces.channel import ForceChannel
from hpf_wearables.files.number_text import parse_row
from hpf_wearables.wrench_sources import FT_SHOES, WrenchSource

_ROW = re.compile(r"\s*-?\d+[ \t]+\d{9,10}[.,]\d+([ \t]+\S+){6}[ \t]*$", re.MULTILINE)
_COLUMNS = 8
_BLOCK_ROWS = 256
_TELLING_FOLDERS = 2  # how far above the file a name may say which sensor it is


def recognises(path: FilePath) -> bool:
    return bool(_ROW.match(first_text(path)))


def read(path: FilePath) -> list[ForceChannel]:
    side = _named(path, "left|right")
    part = _named(path, "front|rear|total")
    source = _source(side, part)
    to_foot = source.to_link()
    with open_text(path) as file:
        (series,) = channel.collect(_blocks(file), [lambda rows: rows[:, 1:] @ to_foot.T])
    return [ForceChannel(str(path), f"{side} {part}", source.link, *series, part=part)]


def _source(side: str, part: str) -> WrenchSource:
    """A dump's Fz is negative under load. A total is in the shoe's axes, at the rear sensor."""
    by_topic = {source.topic: source for source in FT_SHOES}
    if part == "total":
        rear = by_topic[f"shoes/{side}/rear"]
        return dataclasses.replace(rear, orientation=(0, 0, 0, 1), negate=True)
    return dataclasses.replace(by_topic[f"shoes/{side}/{part}"], negate=False)


def _blocks(file: TextIO) -> Iterator[tuple[list[int], Array]]:
    """Line numbers, and rows of time, force and moment."""
    lines = numbered_lines(file)
    while block := list(itertools.islice(lines, _BLOCK_ROWS)):
        rows = np.array([parse_row(text, _COLUMNS, f"line {number}") for number, text in block])
        yield [number for number, _ in block], rows[:, 1:]  # without the counter


def _named(path: FilePath, choices: str) -> str:
    """The dump does not say which sensor it is, so its name or its folders must."""
    innermost_first = reversed(Path(path).absolute().parts)
    for name in itertools.islice(innermost_first, 1 + _TELLING_FOLDERS):
        if len(found := set(re.findall(choices, name.lower()))) == 1:
            return str(found.pop())
    raise InputError(
        f"the name of this ftShoe dump does not say {choices.replace('|', ' or ')}",
        remedy="Name it like left_frontForce_data.log.",
    )


FORMAT = FileFormat(name="ftShoe dump", suffixes=(".log",), recognises=recognises, read=read)
