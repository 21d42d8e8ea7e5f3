"""The header of an MVNX file, and the numbers in its frames."""

import functools
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import InputError
from hpf_core.safe_xml import Element
from hpf_model.anatomy import INDEX, SEGMENTS
from hpf_model.skeleton import Skeleton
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
_WORTH_A_KERNEL = 1000  # frames
_SENSOR_ELEMENTS = (("sensorFreeAcceleration",), ("sensorAcceleration", "sensorOrientation"))


@dataclass(eq=False)
class Layout:
    """What the header and the first frame say about every frame."""

    skeleton: Skeleton
    rate: float
    segment_columns: list[int]  # where each of SEGMENTS is among the file's segments and props
    sensor_columns: dict[int, int]  # segment index: place among the file's sensors
    counts: dict[str, int]  # element name: how many numbers it holds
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

    found = {_local(child.tag): len((child.text or "").split()) for child in frame}
    counts = {}
    for name, (_, width) in _SEGMENT_ELEMENTS.items():
        if found.get(name) or name in ("orientation", "position"):
            # Props and fingers may follow the segments, listed in the header or not.
            counts[name] = width * max(len(labels), found.get(name, 0) // width)
    sensors = [sensor.get("label") for sensor in subject.findall("{*}sensors/{*}sensor")]
    for names in _SENSOR_ELEMENTS:
        if sensors and all(found.get(name) for name in names):
            counts |= {name: len(sensors) * (4 if "Orient" in name else 3) for name in names}
            break
    sensor_columns = {INDEX[name]: column for column, name in enumerate(sensors) if name in INDEX}
    return Layout(skeleton, rate, list(map(labels.index, SEGMENTS)), sensor_columns, counts)


class FrameBlock:
    """The text of consecutive frames, which converts far faster all at once."""

    def __init__(self, layout: Layout, first: int) -> None:
        self._layout = layout
        self._texts: dict[str, list[str]] = {name: [] for name in layout.counts}
        self._lines: list[int] = []
        self._first, self.characters = first, 0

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
            texts.append(found[name].text or "-")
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
            # Version 3 stores the arms in anatomical axes. The skeleton tells, whatever the label.
            as_stored, corrected = (
                skeleton_mismatch(layout.skeleton, arrays["positions"], orientations).mean()
                for orientations in (stored, without_anatomical_axes(stored))
            )
            layout.anatomical_arms = bool(corrected < as_stored)
        if layout.anatomical_arms:
            arrays["orientations"] = without_anatomical_axes(stored)
        if (readings := self._free_accelerations()) is not None:
            sensors = arrays["sensor_accelerations"] = np.full(arrays["positions"].shape, np.nan)
            sensors[:, list(layout.sensor_columns)] = readings[
                :, list(layout.sensor_columns.values())
            ]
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
        texts, count = self._texts[name], self._layout.counts[name]
        table = None
        if len(texts) >= _WORTH_A_KERNEL:
            from hpf_wearables.files.fast_numbers import plain_table

            table = plain_table(texts, count)
        try:
            if table is None:
                table = np.loadtxt(texts, comments=None).reshape(len(texts), count)
        except ValueError:  # one frame at a time is slow, but finds the place
            table = np.array(
                [
                    _numbers(text, count, f"<{name}>", self.place(row))
                    for row, text in enumerate(texts)
                ]
            )
        return table.reshape(len(texts), -1, width)


@functools.lru_cache(maxsize=256)
def _local(tag: object) -> str:
    return str(tag).rpartition("}")[2]


def _points(segment: Element) -> dict[str, Array]:
    points = {}
    for point in segment.iterfind("{*}points/{*}point"):
        label, place = point.get("label"), f"line {point.sourceline}"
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
        raise InputError(f"in {what}, {str(error)[:100]}", place=place) from None
