"""Read Xsens' MVNX, versions 3 and 4, a block of frames at a time."""

import array
import itertools
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from os import PathLike
from typing import Any, TextIO

import numpy as np
from lxml import etree

from hpf_core import safe_xml
from hpf_core.errors import InputError
from hpf_core.files import open_text, too_large
from hpf_core.safe_xml import Element
from hpf_wearables.files.motion.mvnx_frames import FrameBlock, read_layout
from hpf_wearables.recording import BLOCK_FRAMES, Recording, RecordingBuilder
from hpf_wearables.signals.frame_times import frame_times

_LARGEST_FRAME, _LARGEST_BLOCK = 4 << 20, 32 << 20


def read_mvnx(path: str | PathLike[str]) -> Recording:
    """The recording in an MVNX file."""
    with open_text(path) as file:
        return _read(file)


class _Source:
    """The text as UTF-8, whatever it declares. It bounds what the parser can pile up."""

    def __init__(self, file: TextIO) -> None:
        self._file, self._begun = file, False
        self.since_frame = 0

    def read(self, size: int) -> bytes:
        text = self._file.read(size)
        self.since_frame += len(text)
        if self.since_frame > _LARGEST_FRAME:
            raise too_large(_LARGEST_FRAME, "the header or a frame")
        text, self._begun = text if self._begun else text.lstrip(), True
        return text.encode(errors="replace")


def _read(file: TextIO) -> Recording:
    frames = _motion_frames(file)
    first = next(frames, None)
    if first is None:
        raise InputError('there is no motion: no <frame type="normal">')
    layout = read_layout(first)
    unix_start = _optional_number(first, "ms") / 1000
    indices, stamps, lines = array.array("d"), array.array("d"), array.array("q")

    def blocks() -> Iterator[FrameBlock]:
        block = FrameBlock(layout, 0)
        for frame in itertools.chain([first], frames):
            indices.append(_optional_number(frame, "index"))
            stamps.append(_optional_number(frame, "time") / 1000)
            lines.append(frame.sourceline)
            block.add(frame)
            if len(block) == BLOCK_FRAMES or block.characters > _LARGEST_BLOCK:
                yield block
                block = FrameBlock(layout, len(lines))
        yield from [block] * (len(block) > 0)

    builder = RecordingBuilder(layout.skeleton)
    with ThreadPoolExecutor(1) as converter:  # lxml's trees must stay in this thread
        converted = None
        for block in blocks():
            if converted:
                converted.result()
            converted = converter.submit(_append, builder, block)
        if converted:
            converted.result()
    time, rate, warnings = frame_times(
        np.array(indices),
        np.array(stamps),
        layout.rate,
        lambda frame: f"frame {frame} (line {lines[frame]})",
    )
    return builder.finish(time, rate, warnings, unix_start if unix_start > 1e8 else None)


def _append(builder: RecordingBuilder, block: FrameBlock) -> None:
    builder.append(block.arrays(), block.place)


def _motion_frames(file: TextIO) -> Iterator[Element]:
    """Each motion frame in turn. Earlier ones are freed, and the header stays reachable."""
    source, tags = _Source(file), ("{*}frame", "{*}segments")
    options = {"encoding": "utf-8", "remove_blank_text": True, **safe_xml.PARSER_OPTIONS}
    events: Any = etree.iterparse(source, tag=tags, **options)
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
            source.since_frame = 0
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
