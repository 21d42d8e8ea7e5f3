"""A C3D file's header and analog channels. No count is believed beyond the size of the file."""

import math
import os
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from hpf_core.arrays import Array, Indices
from hpf_core.errors import InputError
from hpf_wearables.files.forces.c3d_parameters import FLOAT, INTEGER, PROCESSORS, Parameters, decode
from hpf_wearables.files.forces.channel import MOST_ROWS

_BLOCK = 512  # [bytes]; a file counts its blocks from 1
_KEY = 0x50  # the header's second byte
_PROCESSOR_OFFSET = 3  # in the parameters
_LONGEST_SECTION = 1 << 19  # [bytes] of parameters: four times what the format allows
_WORDS_A_POINT = 4  # x, y, z and a residual
_WORD_RANGE = 1 << 16
_LEAST_UNSIGNED_OFFSET = 1 << 14  # only an unsigned converter has its zero so far out
_RATE_TOLERANCE = 0.01
_RATES = (1.0, 1e6)  # [Hz]
_READ_BYTES = 1 << 22


class _Header(NamedTuple):
    points: int
    analog_words: int  # in a frame
    first_frame: int
    last_frame: int
    kind: int  # of the data's numbers
    data_block: int
    samples_a_frame: int
    frame_rate: float


def processor_of(file: BinaryIO) -> int | None:
    """The kind of computer that wrote the file, or None if it is no C3D."""
    file.seek(0)
    header = file.read(_BLOCK)
    if len(header) < _BLOCK or header[0] < 2 or header[1] != _KEY or 0 not in header:
        return None
    file.seek((header[0] - 1) * _BLOCK + _PROCESSOR_OFFSET)
    mark = int.from_bytes(file.read(1), "little")
    return mark if mark in PROCESSORS else None


class C3dFile:
    def __init__(self, file: BinaryIO) -> None:
        processor = processor_of(file)
        if processor is None:
            raise InputError("not a C3D file")
        self._file = file
        self._processor = processor
        file.seek(0)
        first_block = file.read(_BLOCK)
        self._header = _read_header(first_block, processor)
        section_start = (first_block[0] - 1) * _BLOCK
        self._data_start = (self._header.data_block - 1) * _BLOCK
        if self._data_start <= section_start:
            raise InputError("the C3D file's data would start before its parameters")
        file.seek(section_start)
        section = file.read(min(self._data_start - section_start, _LONGEST_SECTION))
        self.parameters = Parameters(section, processor)

    @property
    def channel_count(self) -> int:
        by_header = self._header.analog_words // max(self._header.samples_a_frame, 1)
        return min(int(self.parameters.number("ANALOG:USED")), _WORD_RANGE) or by_header

    @property
    def samples_a_frame(self) -> int:
        """Of each channel. Some writers fill only one of the header's two counts rightly."""
        words, stated = self._header.analog_words, self._header.samples_a_frame
        channels = self.channel_count
        if stated and (words == stated * channels or self._fits_analog_rate(stated)):
            return stated
        if not (words and channels) or words % channels:
            cause = f"a frame's {words} analog values do not divide among {channels} channels"
            raise InputError(cause, place="ANALOG:USED")
        return words // channels

    @property
    def rate(self) -> float:
        """Of the analog samples [Hz]."""
        stated = self.parameters.number("ANALOG:RATE")
        rate = self._frame_rate * self.samples_a_frame or stated
        if not _RATES[0] <= rate <= _RATES[1]:
            raise InputError(f"a rate of {rate:g} Hz cannot be right", place="ANALOG:RATE")
        if stated and not math.isclose(stated, rate, rel_tol=_RATE_TOLERANCE):
            cause = f"the rate is given as {stated:g} Hz, but the frames have {rate:g} Hz"
            raise InputError(cause, place="ANALOG:RATE", remedy="Export it again.")
        return rate

    def analogs(self, channels: Indices, rows: int) -> Iterator[Array]:
        """(stored - offset) scale for these channels, in blocks of about `rows` samples."""
        scale = self._of_channels("ANALOG:SCALE", channels, 1.0)
        scale = scale * self._of_channels("ANALOG:GEN_SCALE", np.zeros(1, int), 1.0)
        is_misnamed = len(self.parameters.numbers("ANALOG:OFFSETS")) > 0  # by Motion Analysis
        offset_name = "ANALOG:OFFSETS" if is_misnamed else "ANALOG:OFFSET"
        offset = self._of_channels(offset_name, channels, 0.0)
        declared = self.parameters.word("ANALOG:FORMAT")
        looks_unsigned = declared != "signed" and np.abs(offset).max() > _LEAST_UNSIGNED_OFFSET
        unsigned = bool(declared == "unsigned" or looks_unsigned)
        if unsigned:
            offset = offset % _WORD_RANGE
        frames = self._frame_count()
        step = max(rows // self.samples_a_frame, 1)
        for first in range(0, frames, step):
            stored = self._stored(first, min(first + step, frames), channels, unsigned)
            yield (stored - offset) * scale

    def _stored(self, first: int, stop: int, channels: Indices, unsigned: bool) -> Array:
        """The samples of these frames, read a little at a time since most of a frame is markers."""
        frame_bytes = self._frame_bytes
        step = max(_READ_BYTES // frame_bytes, 1)
        self._file.seek(self._data_start + first * frame_bytes)
        parts = []
        for start in range(first, stop, step):
            count = min(step, stop - start)
            data = self._file.read(count * frame_bytes)
            words = decode(data, self._header.kind, self._processor, unsigned=unsigned)
            analog = words.reshape(count, -1)[:, _WORDS_A_POINT * self._header.points :]
            parts.append(analog.reshape(-1, self.channel_count)[:, channels])
        return np.concatenate(parts)

    def _of_channels(self, name: str, channels: Indices, default: float) -> Array:
        """Only floats mean something without a scale and an offset."""
        values = self.parameters.numbers(name)
        if not len(values) and self.parameters.is_whole and self._header.kind == FLOAT:
            return np.full(len(channels), default)
        if channels.max() >= len(values) or not np.isfinite(values[channels]).all():
            raise InputError("it is missing or damaged", place=name, remedy="Export it again.")
        return values[channels]

    @property
    def _frame_rate(self) -> float:
        return self.parameters.number("POINT:RATE") or self._header.frame_rate

    @property
    def _frame_bytes(self) -> int:
        analog_words = self.channel_count * self.samples_a_frame
        return (_WORDS_A_POINT * self._header.points + analog_words) * self._header.kind

    def _fits_analog_rate(self, samples_a_frame: int) -> bool:
        stated = self.parameters.number("ANALOG:RATE")
        return math.isclose(stated, samples_a_frame * self._frame_rate, rel_tol=_RATE_TOLERANCE)

    def _frame_count(self) -> int:
        data_bytes = self._file.seek(0, os.SEEK_END) - self._data_start
        frames = self._stated_frames(data_bytes)
        if frames * self._frame_bytes > data_bytes:
            remedy = "Copy or export it again."
            raise InputError("the C3D file is cut short", place="end of the file", remedy=remedy)
        if frames * self.samples_a_frame > MOST_ROWS:
            raise InputError(f"there are more than the limit of {MOST_ROWS} rows")
        return frames

    def _stated_frames(self, data_bytes: int) -> int:
        """The header counts in 16 bits. In a long file that sticks at its top, or wraps round."""
        first, last = self._header.first_frame, self._header.last_frame
        counted = (last - first + 1) % _WORD_RANGE
        is_stuck = last == _WORD_RANGE - 1
        for frames in self._long_counts():
            if frames > counted and (is_stuck or frames % _WORD_RANGE == counted):
                return frames
        fewest = (data_bytes - _BLOCK) // self._frame_bytes + 1  # the last block is padded
        if is_stuck:
            return max(fewest, counted)
        most = data_bytes // self._frame_bytes
        unwrapped = most - (most - counted) % _WORD_RANGE
        return unwrapped if unwrapped >= max(fewest, counted) else counted

    def _long_counts(self) -> Iterator[int]:
        start = self.parameters.numbers("TRIAL:ACTUAL_START_FIELD", unsigned=True)
        end = self.parameters.numbers("TRIAL:ACTUAL_END_FIELD", unsigned=True)
        if len(start) == len(end) == 2 and np.isfinite([start, end]).all():
            low, high = end - start
            yield int(low + high * _WORD_RANGE) + 1
        yield int(self.parameters.number("POINT:LONG_FRAMES"))
        yield int(self.parameters.number("POINT:FRAMES"))


def _read_header(block: bytes, processor: int) -> _Header:
    words = decode(block[:20], INTEGER, processor, unsigned=True).astype(int).tolist()
    _, points, analog_words, first, last, _, _, _, data_block, samples_a_frame = words
    point_scale, _, frame_rate = decode(block[12:24], FLOAT, processor).tolist()
    kind = FLOAT if point_scale < 0 else INTEGER
    return _Header(points, analog_words, first, last, kind, data_block, samples_a_frame, frame_rate)
