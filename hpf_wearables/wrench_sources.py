"""Force-torque sensors on a link, such as a shoe's two, combined into that link's wrench."""

import collections
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError, suggest
from hpf_core.parameters import Parameters, parameter
from hpf_model.anatomy import FEET, SEGMENTS
from hpf_wearables.devices import Remapper, WearableDevice
from hpf_wearables.sensors import ForceTorqueSensor

_WAITING = 100  # readings of the first sensor that may wait for the others
_RECENT = 2048  # wrenches that are kept for taring
_TARE_TIME = 0.5  # [s]
_TARE_SPREAD = 5.0  # [N], the largest standard deviation of a steady sensor
_LARGEST_BIAS = 100.0  # [N]
_IMPOSSIBLE_PULL = -150.0  # [N]


@dataclass(frozen=True, kw_only=True)
class WrenchSource(Parameters):
    """Where a force-torque sensor sits."""

    topic: str = parameter(doc="The sensor's WrenchStamped topic")
    link: str = parameter(doc="The segment that it acts on")
    position: tuple[float, float, float] = parameter((0.0, 0.0, 0.0), "Origin in the link [m]")
    orientation: tuple[float, float, float, float] = parameter(
        (0.0, 0.0, 0.0, 1.0), "link_q_sensor, xyzw"
    )
    negate: bool = parameter(False, "The sensor reads what the body exerts on the environment")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.link not in SEGMENTS:
            cause = f"there is no segment {self.link!r}"
            raise InputError(cause, place="link", remedy=suggest(self.link, SEGMENTS))
        if not any(self.orientation):
            raise InputError("it is a zero quaternion", place="orientation")

    def to_link(self) -> Array:
        """X in (f, m)_link = X (f, m)_sensor: f' = R f and m' = R m + p x R f."""
        L_R_S = rotations.to_matrix(rotations.normalised(np.array(self.orientation)))
        matrix = np.kron(np.eye(2), L_R_S)
        matrix[3:, :3] = np.cross(self.position, L_R_S, axisb=0, axisc=0)
        return -matrix if self.negate else matrix


# IIT's ftShoes. The rear sensor is under the ankle, and the front one 0.1811 m ahead of it.
_FT_SHOE_DEPTH = 0.1208  # [m] of both sensors under the ankle
_FT_SHOE_SENSORS = {  # x [m] and orientation
    "rear": (-0.0026, (0, 1, 0, 0)),
    "front": (0.178501, (1, 0, 0, 0)),
}
FT_SHOES = tuple(
    WrenchSource(
        topic=f"shoes/{side}/{end}",
        link=f"{side.title()}Foot",
        position=(x, 0.0, -_FT_SHOE_DEPTH),
        orientation=orientation,
        negate=True,
    )
    for side in ("left", "right")
    for end, (x, orientation) in _FT_SHOE_SENSORS.items()
)


class LinkSensors(WearableDevice):
    """The sensors of one link. Their sum is taken at the stamps of the first."""

    def __init__(self, sources: Sequence[WrenchSource]) -> None:
        super().__init__(sources[0].link, (ForceTorqueSensor(source.topic) for source in sources))
        self.reversed = False  # whether the ground seemed to pull, so that the sign was changed
        self._first = sources[0].topic
        self._remapper = Remapper([self])
        self._to_link = np.hstack([source.to_link() for source in sources])
        # A lone insole's position is not its centre of pressure, so it must not give a moment.
        self._lacks_moments = len(sources) == 1 and self.name in FEET
        self._bias = np.zeros(6)
        self._waiting: collections.deque[float] = collections.deque(maxlen=_WAITING)
        self._recent: collections.deque[tuple[float, Array]] = collections.deque(maxlen=_RECENT)

    def step(self, topic: str, time: float, reading: Array) -> Iterator[tuple[float, Array]]:
        """Each time [s] and wrench, in the link's frame, that this reading completes."""
        if self[topic].update(time, reading) and topic == self._first:
            if self._waiting and time < self._waiting[-1]:
                self._waiting.clear()
            self._waiting.append(time)
        while self._waiting and (values := self._remapper.at(self._waiting[0])):
            due = self._waiting.popleft()
            readings = np.concatenate([*values.values()])
            wrench = self._to_link @ readings
            if np.isnan(wrench[0]):
                continue
            self._lacks_moments = self._lacks_moments and not readings[3:].any()
            if self._lacks_moments:
                wrench[3:] = 0.0
            self._recent.append((due, wrench))
            wrench = (self._bias - wrench) if self.reversed else (wrench - self._bias)
            upward_force = wrench[2]
            if self.name in FEET and upward_force < _IMPOSSIBLE_PULL and not self.reversed:
                self.reversed = True
                wrench = -wrench
            yield due, wrench

    def tare(self) -> float:
        """Take the last half second as zero. Returns the size [N] of the force that is removed."""
        last, _ = self._recent[-1] if self._recent else (0.0, None)
        window = [(time, wrench) for time, wrench in self._recent if 0 <= last - time <= _TARE_TIME]
        times = [time for time, _ in window]
        if not times or last - times[0] < _TARE_TIME / 2:
            raise InputError(f"{self.name} has too little data")
        wrenches = np.array([wrench for _, wrench in window])
        bias = wrenches.mean(axis=0)
        force = float(np.linalg.norm(bias[:3]))
        if force > _LARGEST_BIAS:
            raise InputError(f"{self.name} bears {force:.0f} N: lift it")
        if wrenches[:, :3].std(axis=0).max() > _TARE_SPREAD:
            raise InputError(f"{self.name} is not steady: hold it still")
        self._bias = bias
        return force
