"""The suit as a wearable device, for programs that want its single sensors."""

import numpy as np
from numpy.typing import ArrayLike

from hpf_core.arrays import Records
from hpf_model.anatomy import INDEX, JOINTS, PARENTS, SEGMENTS
from hpf_wearables import sensors
from hpf_wearables.devices import WearableDevice
from hpf_wearables.mvn.conventions import from_wxyz
from hpf_wearables.mvn.decoder import MvnDecoder
from hpf_wearables.mvn.protocol import Datagram, Kind, measured_fields

_TRACKER_SENSORS = {  # field of type 23: the sensor's name and type
    "orientations": ("orientation", sensors.OrientationSensor),
    "free_accelerations": ("free_acceleration", sensors.Accelerometer),
    "accelerations": ("acceleration", sensors.Accelerometer),
    "angular_velocities": ("angular_velocity", sensors.Gyroscope),
    "magnetic_fields": ("magnetic_field", sensors.Magnetometer),
}
_MVN_ANGLES = ("abduction", "rotation", "flexion")
# A point's id is this many times its segment's, plus a number that is 0 in ergonomic angles.
_POINTS_A_SEGMENT = 256
_JOINT_BY_IDS = {
    (PARENTS[INDEX[child]] + 1, INDEX[child] + 1): joint
    for joint, child in zip(JOINTS, SEGMENTS[1:], strict=True)
}


class XsensSuit(WearableDevice):
    """A virtual link for each segment. Trackers and MVN's joint angles appear as they come."""

    def __init__(self, name: str = "suit", *, character: int = 0) -> None:
        super().__init__(name, map(sensors.VirtualLink, SEGMENTS))
        self._decoder = MvnDecoder(character=character)
        self._character = character

    def receive(self, data: bytes, arrival: float) -> None:
        """Take in a datagram that came at `arrival` [s]."""
        for sample in self._decoder.step(data, arrival):
            poses = np.hstack([sample.positions, sample.orientations])
            for segment, pose in zip(SEGMENTS, poses, strict=True):
                self[segment].update(sample.time, pose)
        datagram = Datagram.parse(data)
        time = self._decoder.time_of(datagram.milliseconds)
        if datagram.character == self._character and time is not None:
            if datagram.kind == Kind.TRACKERS:
                self._read_trackers(datagram.records(), time)
            elif datagram.kind == Kind.JOINT_ANGLES:
                self._read_joints(datagram.records(), time)

    def _read_trackers(self, records: Records, time: float) -> None:
        on_body = (records["id"] >= 1) & (records["id"] <= len(SEGMENTS))
        for record in records[on_body]:
            segment = SEGMENTS[record["id"] - 1]
            for field in measured_fields(records):
                name, kind = _TRACKER_SENSORS[field]
                value = from_wxyz(record[field]) if field == "orientations" else record[field]
                self._update(kind, f"{segment}/{name}", time, value)

    def _read_joints(self, records: Records, time: float) -> None:
        for parent, child, degrees in records.tolist():
            child_segment, child_point = divmod(child, _POINTS_A_SEGMENT)
            joint = _JOINT_BY_IDS.get((parent // _POINTS_A_SEGMENT, child_segment))
            if joint and child_point:
                for name, angle in zip(_MVN_ANGLES, np.radians(degrees), strict=True):
                    self._update(sensors.VirtualJoint, f"{joint}/{name}", time, angle)

    def _update(self, kind: type[sensors.Sensor], name: str, time: float, value: ArrayLike) -> None:
        if name not in self.sensors:
            self.sensors[name] = kind(name)
        self[name].update(time, value)
