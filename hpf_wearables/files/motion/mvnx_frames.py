"""The header of an MVNX file, and the numbers in its frames."""

import contextlib
import functools
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_core.safe_xml import Element
from hpf_model.anatomy import INDEX, SEGMENTS
from hpf_model.skeleton import Skeleton
from hpf_wearables.files.motion.configurations import declared_untracked
from hpf_wearables.mvn.conventions import from_wxyz, without_anatomical_axes
from hpf_wearables.recording import skeleton_mismatch

# Element name: the field of `Motion`, and its numbers per segment.
_SEGMENT_ELEMENTS = {
    "orientation": ("orientations", 4),
    "position": ("positions", 3),
    "velocity": ("linear_velocities", 3),
    "acceleration": ("linear_accelerations", 3),
    "angularVelocity": ("angular_velocities", 3),
}
_REQUIRED_ELEMENTS = ("orientation", "position")
# What may give the sensors' accelerations, the best first, with the numbers per sensor.
_SENSOR_ELEMENTS = (
    {"sensorFreeAcceleration": 3},
    {"sensorAcceleration": 3, "sensorOrientation": 4},
)
_WORTH_A_KERNEL = 1000  # frames
_LONGEST_QUOTE = 100  # characters of a file in an error


@dataclass(eq=False)
class Layout:
    """What the header and the first frame say about every frame."""

    skeleton: Skeleton
    rate: float
    segment_columns: list[int]  # where each of SEGMENTS is among the file's segments and props
    sensor_columns: dict[int, int]  # segment index: place among the file's sensors
    counts: dict[str, int]  # element name: how many numbers it holds
    untracked: frozenset[str]  # segments
    anatomical_arms: bool | None = None  # the first block of frames decides


def read_layout(frame: Element) -> Layout:
    """The layout of the file that the first motion frame, `frame`, is in."""
    subject = next(frame.iterancestors("{*}subject"), None)
    if subject is None:
        raise InputError("not an MVNX file: there is no <subject>")
    place = f"line {subject.sourceline}"
    segments = subject.findall("{*}segments/{*}segment")
    labels = [segment.get("label") for segment in segments]
    if missing := [name for name in SEGMENTS if name not in labels]:
        raise InputError(
            f"missing from <segments>: {', '.join(missing)}",
            place=place,
            remedy="Export all 23 segments.",
        )
    points = {segment.get("label"): _points(segment) for segment in segments}
    try:
        skeleton = Skeleton.from_points(points)
    except InputError as error:
        raise error.within(place=place) from None
    (rate,) = _numbers(subject.get("frameRate"), 1, "frameRate", place)
    if not 0 < rate < np.inf:
        raise InputError(f"frameRate is {rate:g}", place=place)
    sensors = [sensor.get("label") for sensor in subject.findall("{*}sensors/{*}sensor")]
    return Layout(
        skeleton,
        rate,
        segment_columns=[labels.index(name) for name in SEGMENTS],
        sensor_columns={
            INDEX[name]: column for column, name in enumerate(sensors) if name in INDEX
        },
        counts=_counts(frame, len(labels), len(sensors)),
        untracked=declared_untracked(subject.get("configuration", ""), set(filter(None, sensors))),
    )


def _counts(frame: Element, segments: int, sensors: int) -> dict[str, int]:
    """The elements to read from every frame, and how many numbers each must hold."""
    found = {_local(child.tag): len((child.text or "").split()) for child in frame}
    counts = {}
    for name, (_, width) in _SEGMENT_ELEMENTS.items():
        if found.get(name) or name in _REQUIRED_ELEMENTS:
            # Props and fingers may follow the segments, listed in the header or not.
            counts[name] = width * max(segments, found.get(name, 0) // width)
    for widths in _SENSOR_ELEMENTS:
        if sensors and all(found.get(name) for name in widths):
            return counts | {name: sensors * width for name, width in widths.items()}
    return counts


class FrameBlock:
    """The text of consecutive frames, which converts far faster all at once."""

    def __init__(self, layout: Layout, first: int) -> None:
        self._layout = layout
        self._texts: dict[str, list[str]] = {name: [] for name in layout.counts}
        self._lines: list[int] = []
        self._first = first  # the number of its first frame in the file
        self.characters = 0

    def __len__(self) -> int:
        return len(self._lines)

    def place(self, row: int) -> str:
        return f"frame {self._first + row} (line {self._lines[row]})"

    def add(self, frame: Element) -> None:
        self._lines.append(frame.sourceline)
        found = {_local(child.tag): child for child in frame}
        for name, texts in self._texts.items():
            if name not in found:
                raise InputError(
                    f"there is no <{name}>",
                    place=self.place(len(self) - 1),
                    remedy=f"Export again, with the segments' {name} ticked.",
                )
            texts.append(found[name].text or "-")  # NumPy would skip an empty line
            self.characters += len(texts[-1])

    def arrays(self) -> dict[str, Array]:
        """The fields of `Motion` that the file has."""
        layout = self._layout
        arrays = {
            field: self._table(name, width)[:, layout.segment_columns]
            for name, (field, width) in _SEGMENT_ELEMENTS.items()
            if name in self._texts
        }
        stored = arrays["orientations"] = from_wxyz(arrays["orientations"])
        if layout.anatomical_arms is None:
            layout.anatomical_arms = _has_anatomical_arms(
                layout.skeleton, arrays["positions"], stored
            )
        if layout.anatomical_arms:
            arrays["orientations"] = without_anatomical_axes(stored)
        if (readings := self._free_accelerations()) is not None:
            sensors = np.full(arrays["positions"].shape, np.nan)
            for segment, column in layout.sensor_columns.items():
                sensors[:, segment] = readings[:, column]
            arrays["sensor_accelerations"] = sensors
        return arrays

    def _free_accelerations(self) -> Array | None:
        """World axes, without gravity. A sensor that reads exactly zero was not there."""
        if "sensorFreeAcceleration" in self._texts:
            readings = free = self._table("sensorFreeAcceleration", 3)
        elif "sensorAcceleration" in self._texts:
            readings = self._table("sensorAcceleration", 3)
            W_q_sensor = from_wxyz(self._table("sensorOrientation", 4))
            free = rotations.rotate(W_q_sensor, readings) - np.array([0.0, 0.0, GRAVITY])
        else:
            return None
        return np.where(readings.any(axis=-1, keepdims=True), free, np.nan)

    def _table(self, name: str, width: int) -> Array:
        """(frames, segments or sensors, `width`) of the element `name`."""
        return self._rows(name).reshape(len(self), -1, width)

    def _rows(self, name: str) -> Array:
        """The quickest of three ways that will do. The last is the plain one."""
        texts = self._texts[name]
        count = self._layout.counts[name]
        if len(texts) >= _WORTH_A_KERNEL:
            from hpf_wearables.files.fast_numbers import plain_table  # loads the compiler

            if (table := plain_table(texts, count)) is not None:
                return table
        with contextlib.suppress(ValueError):
            return np.loadtxt(texts, comments=None).reshape(len(texts), count)
        # One frame at a time is slow, but finds the place of a fault.
        rows = [_numbers(text, count, f"<{name}>", self.place(n)) for n, text in enumerate(texts)]
        return np.array(rows)


def _has_anatomical_arms(skeleton: Skeleton, positions: Array, orientations: Array) -> bool:
    """Version 3 stores the arms in anatomical axes. The skeleton tells, whatever the label."""
    as_stored = skeleton_mismatch(skeleton, positions, orientations)
    corrected = skeleton_mismatch(skeleton, positions, without_anatomical_axes(orientations))
    return bool(corrected.mean() < as_stored.mean())


@functools.lru_cache(maxsize=256)
def _local(tag: object) -> str:
    return str(tag).rpartition("}")[2]


def _points(segment: Element) -> dict[str, Array]:
    points = {}
    for point in segment.iterfind("{*}points/{*}point"):
        label = point.get("label")
        place = f"line {point.sourceline}"
        text = point.findtext("{*}pos_b") or point.findtext("{*}pos_s")
        points[label] = _numbers(text, 3, f"point {label}", place)
        if not np.isfinite(points[label]).all():
            raise InputError(f"point {label} is NaN or infinite", place=place)
    return points


def _numbers(text: str | None, count: int, what: str, place: str) -> Array:
    words = (text or "").split()
    if len(words) != count:
        raise InputError(f"{what} holds {len(words)} numbers instead of {count}", place=place)
    try:
        return np.array(words, dtype=float)
    except ValueError as error:
        raise InputError(f"in {what}, {str(error)[:_LONGEST_QUOTE]}", place=place) from None
