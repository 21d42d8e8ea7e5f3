"""Put one character's datagrams together into samples, whatever the network did to them."""

from dataclasses import dataclass, field

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError
from hpf_model.anatomy import SEGMENTS
from hpf_wearables.mvn.conventions import from_wxyz
from hpf_wearables.mvn.protocol import (
    LAST_FRAGMENT,
    Datagram,
    Kind,
    measured_fields,
    wrapped_difference,
)

MOTION_KINDS = (Kind.POSE, Kind.LINEAR, Kind.ANGULAR)

_BODY_IDS = np.arange(1, len(SEGMENTS) + 1, dtype=">i4").tobytes()
_MEMORY = 8  # samples for which a type that has stopped coming is still awaited
_RESTART = 0.1  # [s] without a new frame, after which an old counter means that MVN restarted
_LONGEST_WAIT = 0.25  # [s] for the rest of a frame
_MOST_SKIPPED = 1000  # a longer jump of the counter is no loss
_LEAST_NORM = 0.5  # of a quaternion
_LARGEST_VALUE = 1e5


@dataclass(eq=False)
class Frame:
    """The datagrams of one sample counter."""

    counter: int
    milliseconds: int
    arrival: float  # [s], of the first
    records: dict[int, Records] = field(default_factory=dict)  # by type, once it is whole
    _fragments: dict[int, dict[int, Datagram]] = field(default_factory=dict)

    def add(self, datagram: Datagram) -> None:
        parts = self._fragments.setdefault(datagram.kind, {})
        parts[datagram.fragment] = datagram
        last = max(parts)
        order = [*range(last - LAST_FRAGMENT), last]
        if last >= LAST_FRAGMENT and all(index in parts for index in order):
            payload = b"".join(parts[index].payload for index in order)
            items = sum(parts[index].items for index in order)
            self.records[datagram.kind] = datagram._replace(items=items, payload=payload).records()

    def arrays(self) -> dict[str, Array] | None:
        """`MotionSample`'s fields for the body, without props and fingers. None without a pose."""
        arrays: dict[str, Array] = {}
        for records in self.records.values():
            body = records[: len(SEGMENTS)]
            if body["id"].tobytes() != _BODY_IDS:
                raise InputError("the stream lacks some of the 23 body segments")
            with np.errstate(invalid="ignore"):
                arrays |= {name: body[name].astype(float) for name in measured_fields(body)}
        if not {"positions", "orientations"} <= arrays.keys():
            return None
        if not np.abs(np.concatenate([*arrays.values()], axis=1)).max() < _LARGEST_VALUE:
            raise InputError("a sample is NaN, infinite or absurdly large")
        lengths = np.sqrt(np.sum(arrays["orientations"] ** 2, axis=1, keepdims=True))
        if lengths.min() < _LEAST_NORM:
            raise InputError("a sample has a zero quaternion")
        return arrays | {"orientations": from_wxyz(arrays["orientations"] / lengths)}


class FrameAssembler:
    """A frame is done once it has every type that recent frames had, or when the next begins."""

    def __init__(self) -> None:
        self.skipped = 0  # counters that never came
        self._frame: Frame | None = None  # the newest
        self._is_open = False  # whether it still awaits datagrams
        self._number = 0  # of frames since the start
        self._seen: dict[int, int] = {}  # for each type, the number at which it last came

    @property
    def _kinds(self) -> set[int]:
        """The types that are coming."""
        return {kind for kind, number in self._seen.items() if self._number - number < _MEMORY}

    def step(self, datagram: Datagram, arrival: float) -> list[Frame]:
        """The frames that this datagram finishes, oldest first."""
        ahead = 1
        if self._frame is not None:
            ahead = wrapped_difference(datagram.counter, self._frame.counter)
            if ahead < 0:
                if abs(arrival - self._frame.arrival) < _RESTART:
                    self._seen[datagram.kind] = self._number  # late, but its type is alive
                    return []
                self._restart()
        done = []
        if ahead:
            if self._frame and self._is_open and arrival - self._frame.arrival < _LONGEST_WAIT:
                done.append(self._frame)
            if 0 < ahead < _MOST_SKIPPED:
                self.skipped += ahead - 1
            self._frame = Frame(datagram.counter, datagram.milliseconds, arrival)
            self._is_open = True
            self._number += 1
        self._seen[datagram.kind] = self._number
        if self._frame and self._is_open:
            self._frame.add(datagram)
            # Of the very first frame nothing tells what is still to come.
            if self._number > 1 and self._kinds <= self._frame.records.keys():
                self._is_open = False
                done.append(self._frame)
        return done

    def _restart(self) -> None:
        self._frame = None
        self._is_open = False
        self._number = 0
        self._seen.clear()
