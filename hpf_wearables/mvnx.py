"""Read Xsens' MVNX, versions 3 and 4, a block of frames at a time."""

import array
import itertools
import math
from collections.abc import Iterator
from os import PathLike
from typing import BinaryIO

import numpy as np
from lxml import etree

from hpf_model import safe_xml
from hpf_model.errors import InputError
from hpf_model.files import open_binary
from hpf_model.safe_xml import Element
from hpf_wearables.mvnx_frames import FrameBlock, read_layout
from hpf_wearables.recording import BLOCK_FRAMES, Recording, RecordingBuilder
from hpf_wearables.timing import frame_times


def read_mvnx(path: str | PathLike[str]) -> Recording:
    """The recording in an MVNX file."""
    try:
        with open_binary(path) as file:
            return _read(file)
    except InputError as error:
        raise error.within(path) from None


def _read(file: BinaryIO) -> Recording:
    frames = _motion_frames(file)
    first = next(frames, None)
    if first is None:
        raise InputError('there is no motion: no <frame type="normal">')
    layout = read_layout(first)
    builder, block = RecordingBuilder(layout.skeleton), FrameBlock(layout)
    indices, stamps, lines = array.array("d"), array.array("d"), array.array("q")
    for frame in itertools.chain([first], frames):
        indices.append(_optional_number(frame, "index"))
        stamps.append(_optional_number(frame, "time") / 1000)
        lines.append(frame.sourceline)
        block.add(frame)
        if len(block) == BLOCK_FRAMES:
            builder.append(block.arrays(), block.place)
            block.clear()
    if len(block):
        builder.append(block.arrays(), block.place)
    time, rate, warnings = frame_times(
        np.array(indices),
        np.array(stamps),
        layout.rate,
        lambda frame: f"frame {frame} (line {lines[frame]})",
    )
    return builder.finish(time, rate, warnings)


def _motion_frames(file: BinaryIO) -> Iterator[Element]:
    """Each motion frame in turn. Earlier ones are freed, and the header stays reachable."""
    events = etree.iterparse(
        file, tag=("{*}frame", "{*}segments"), remove_blank_text=True, **safe_xml.PARSER_OPTIONS
    )
    subjects = 0
    try:
        for _, element in events:
            if element.tag.endswith("segments"):
                _check_root(element)
                subjects += 1
                if subjects > 1:
                    raise InputError(
                        "there is a second subject",
                        place=f"line {element.sourceline}",
                        remedy="Export one file a person.",
                    )
                continue
            if element.get("type", "normal").strip().lower() == "normal":
                yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]
    except etree.XMLSyntaxError as error:
        raise safe_xml.syntax_error(error, "MVNX") from None
    _check_root(events.root)


def _check_root(element: Element) -> None:
    safe_xml.refuse_entities(element)
    root = element.getroottree().getroot().tag.rpartition("}")[2]
    if root != "mvnx":
        raise InputError(
            f"not an MVNX file: the root element is <{root}>",
            remedy="In MVN, export the trial as MVNX.",
        )


def _optional_number(frame: Element, name: str) -> float:
    text = frame.get(name, "").strip()
    try:
        return float(text) if text else math.nan
    except ValueError:
        place = f"line {frame.sourceline}"
        raise InputError(f"the frame's {name} {text!r} is not a number", place=place) from None
