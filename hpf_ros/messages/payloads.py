"""Samples and states to and from the bytes of standard messages. Stamps are nanoseconds."""

import functools
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model import SEGMENTS, Skeleton
from hpf_model.anatomy import INDEX
from hpf_model.skeleton import LANDMARKS
from hpf_ros.messages import cdr, topics
from hpf_wearables import MotionSample
from hpf_wearables.samples import DERIVATIVES

_POSE, _ROW = 7, 19  # numbers a segment: its pose, and with twist and acceleration


def peek_stamp(data: bytes) -> int:
    """The stamp of any message that starts with a header."""
    if len(data) < 12:
        raise InputError("the message is cut short")
    seconds, nanoseconds = struct.unpack_from("<iI" if data[1] else ">iI", data, 4)
    return seconds * cdr.NANOSECONDS + nanoseconds


def encode_segments(stamp: int, sample: MotionSample) -> bytes:
    """Twists and accelerations are left out if none is known. An unknown part of them is NaN."""
    rates = [getattr(sample, name) for name in DERIVATIVES]
    width = _POSE if all(values is None for values in rates) else _ROW
    rows = np.full((len(SEGMENTS), width), np.nan)
    rows[:, :3], rows[:, 3:_POSE] = sample.positions, sample.orientations
    for start, values in zip(range(_POSE, _ROW, 3), rates, strict=True):
        if values is not None:
            rows[:, start : start + 3] = values
    return _frames_template(SEGMENTS, width).encode(stamp, rows.ravel())


def decode_segments(data: bytes, origin: int = 0) -> tuple[int, MotionSample]:
    """The stamp, and the sample with its time in seconds since the stamp `origin`."""
    for width in (_ROW, _POSE):
        if decoded := _frames_template(SEGMENTS, width).decode(data):
            stamp, rows = decoded[0], decoded[1].reshape(-1, width)
            break
    else:
        stamp, frames = _decode_frames(data, SEGMENTS)
        rows = np.array([frames[name] for name in SEGMENTS])
    parts = (rows[:, start : start + 3] for start in range(_POSE, _ROW, 3))
    rates = [None if np.isnan(part).all() else part for part in parts]
    time = (stamp - origin) / cdr.NANOSECONDS
    return stamp, MotionSample(time, rows[:, :3], rows[:, 3:_POSE], *rates)


def encode_skeleton(stamp: int, skeleton: Skeleton) -> bytes:
    """The segments' origins and the landmarks in the T-pose."""
    origins = skeleton.t_pose
    points = dict(zip(SEGMENTS, origins, strict=True))
    for name, (segment, _) in LANDMARKS.items():
        points[name] = origins[INDEX[segment]] + skeleton.landmarks[name]
    poses = np.concatenate([[*point, *rotations.IDENTITY] for point in points.values()])
    return _frames_template(tuple(points), _POSE).encode(stamp, poses)


def decode_skeleton(data: bytes) -> Skeleton:
    points = {name: row[:3] for name, row in _decode_frames(data, SEGMENTS)[1].items()}
    landmarks = {
        name: points[name] - points[segment]
        for name, (segment, _) in LANDMARKS.items()
        if name in points
    }
    return Skeleton.from_t_pose([points[name] for name in SEGMENTS], landmarks)


def encode_joints(stamp: int, names: Sequence[str], **fields: Array) -> bytes:
    """A JointState with any of `position`, `velocity` and `effort`."""
    template = _joints_template(tuple(names), tuple(fields))
    return template.encode(stamp, np.concatenate(list(fields.values())))


def decode_joints(data: bytes, names: Sequence[str], *fields: str) -> tuple[int, list[Array]]:
    """The stamp, and each of a JointState's `fields` in the order of `names`."""
    if decoded := _joints_template(tuple(names), fields).decode(data):
        return decoded[0], list(decoded[1].reshape(len(fields), -1))
    message = cdr.deserialize(topics.JOINT_STATE, data)
    order = _places(message.name, names)
    for field in fields:
        if len(getattr(message, field)) != len(message.name):
            raise InputError(f"the JointState lacks a {field} for each joint")
    return cdr.stamp_of(message), [getattr(message, field)[order] for field in fields]


def encode_base(stamp: int, frame: str, position: Array, orientation: Array, twist: Array) -> bytes:
    """An Odometry. `twist` is in world axes, and the message has it in the base's, as ROS does."""
    local = twist.reshape(2, 3) @ rotations.to_matrix(orientation)
    return _base_template(frame).encode(stamp, np.concatenate([position, orientation, *local]))


def decode_base(data: bytes) -> tuple[int, Array, Array, Array]:
    """The stamp, position, orientation and twist, all in the world."""
    message = cdr.deserialize(topics.ODOMETRY, data)
    pose = message.pose.pose
    orientation = np.array([*_vector(pose.orientation), pose.orientation.w])
    twist = np.reshape(_twist(message.twist.twist), (2, 3)) @ rotations.to_matrix(orientation).T
    return cdr.stamp_of(message), np.array(_vector(pose.position)), orientation, twist.ravel()


def encode_wrench(stamp: int, frame: str, wrench: Array) -> bytes:
    return _wrench_template(frame).encode(stamp, wrench)


def decode_wrench(data: bytes) -> tuple[int, Array]:
    message = cdr.deserialize(topics.WRENCH, data)
    wrench = message.wrench
    return cdr.stamp_of(message), np.array([*_vector(wrench.force), *_vector(wrench.torque)])


def encode_text(text: str) -> bytes:
    return cdr.serialize(topics.STRING, {"data": text})


def decode_text(data: bytes) -> str:
    return cdr.deserialize(topics.STRING, data).data


@functools.lru_cache(maxsize=16)
def _frames_template(names: tuple[str, ...], width: int) -> cdr.Template:
    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        rows = numbers.reshape(-1, width)
        point: dict[str, Any] = {"transforms": [(row[:3], row[3:_POSE]) for row in rows]}
        if width == _ROW:
            twists = rows[:, _POSE:].reshape(-1, 2, 2, 3)
            point |= {"velocities": twists[:, 0], "accelerations": twists[:, 1]}
        return {"header": cdr.header(stamp, topics.WORLD), "joint_names": names, "points": [point]}

    return cdr.Template(topics.MULTI_DOF, len(names) * width, fields)


@functools.lru_cache(maxsize=32)
def _joints_template(names: tuple[str, ...], used: tuple[str, ...]) -> cdr.Template:
    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        values = dict(zip(used, numbers.reshape(len(used), -1), strict=True))
        return {"header": cdr.header(stamp), "name": names, **values}

    return cdr.Template(topics.JOINT_STATE, len(names) * len(used), fields)


@functools.lru_cache(maxsize=16)
def _base_template(frame: str) -> cdr.Template:
    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        return {
            "header": cdr.header(stamp, topics.WORLD),
            "child_frame_id": frame,
            "pose": {"pose": (numbers[:3], numbers[3:7])},
            "twist": {"twist": (numbers[7:10], numbers[10:])},
        }

    return cdr.Template(topics.ODOMETRY, 13, fields)


@functools.lru_cache(maxsize=128)
def _wrench_template(frame: str) -> cdr.Template:
    def fields(stamp: int, numbers: Array) -> cdr.Fields:
        return {"header": cdr.header(stamp, frame), "wrench": numbers.reshape(2, 3)}

    return cdr.Template(topics.WRENCH, 6, fields)


def _decode_frames(data: bytes, needed: Sequence[str]) -> tuple[int, dict[str, Array]]:
    """The slow way, for another publisher's order of names."""
    message = cdr.deserialize(topics.MULTI_DOF, data)
    names = message.joint_names
    _places(names, needed)
    if len(message.points) != 1 or len(message.points[0].transforms) != len(names):
        raise InputError("the message needs one point, with a transform for each name")
    point, rows = message.points[0], np.full((len(names), _ROW), np.nan)
    rows[:, :_POSE] = [
        [*_vector(pose.translation), *_vector(pose.rotation), pose.rotation.w]
        for pose in point.transforms
    ]
    for start, twists in ((_POSE, point.velocities), (_POSE + 6, point.accelerations)):
        if len(twists) == len(names):
            rows[:, start : start + 6] = list(map(_twist, twists))
    return cdr.stamp_of(message), dict(zip(names, rows, strict=True))


def _places(found: list[str], names: Sequence[str]) -> list[int]:
    places = {name: place for place, name in enumerate(found)}
    if missing := [name for name in names if name not in places]:
        raise InputError(f"the message lacks {', '.join(missing[:5])}")
    return [places[name] for name in names]


def _vector(message: Any) -> tuple[float, float, float]:
    return message.x, message.y, message.z


def _twist(message: Any) -> tuple[float, ...]:
    return *_vector(message.linear), *_vector(message.angular)
