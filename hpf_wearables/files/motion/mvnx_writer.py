"""Write a motion as Xsens' MVNX, version 4."""

import math
from collections.abc import Iterator
from os import PathLike
from pathlib import Path

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_model.anatomy import ANATOMY, SEGMENTS
from hpf_model.skeleton import LANDMARKS, Skeleton
from hpf_wearables.mvn.conventions import to_wxyz
from hpf_wearables.samples import Motion

# Each field of `Motion` and its element, in the order in which MVN exports them.
_ELEMENTS = {
    "orientations": "orientation",
    "positions": "position",
    "linear_velocities": "velocity",
    "linear_accelerations": "acceleration",
    "angular_velocities": "angularVelocity",
    "angular_accelerations": "angularAcceleration",
    "sensor_accelerations": "sensorFreeAcceleration",
}


def write_mvnx(path: str | PathLike[str], skeleton: Skeleton, motion: Motion, rate: float) -> None:
    """Write the arrays that `motion` has, one frame at a time.

    Frames are numbered by their time since the first and by `rate` [Hz], so a gap stays a gap.
    """
    _check(motion, rate)
    readings = motion.sensor_accelerations
    sensors: list[int] = []
    if readings is not None:
        sensors = np.flatnonzero(np.isfinite(readings).any(axis=(0, 2))).tolist()
    try:
        with Path(path).open("w", encoding="utf-8") as file:
            file.writelines(_header(skeleton, sensors, rate))
            file.writelines(_frames(skeleton, motion, sensors, rate))
            file.write("</subject>\n</mvnx>\n")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=path) from None


def _check(motion: Motion, rate: float) -> None:
    if not 0 < rate < math.inf:
        raise InputError(f"a rate of {rate:g} Hz is not positive and finite")
    if not len(motion) or not np.isfinite(motion.time).all():
        raise InputError("the motion needs at least one frame, and a finite time for each")
    for field, values in motion.arrays().items():
        shape = (len(motion), len(SEGMENTS), 4 if field == "orientations" else 3)
        if field in _ELEMENTS and values.shape != shape:
            raise InputError(f"the motion's {field} have shape {values.shape} instead of {shape}")


def _header(skeleton: Skeleton, sensors: list[int], rate: float) -> Iterator[str]:
    # Version 4 calls the clavicle's joint after T4.
    joints = [(segment, segment.joint.replace("C7S", "T4S")) for segment in ANATOMY[1:]]
    points: dict[str, dict[str, Array]] = {name: {} for name in SEGMENTS}
    points["Pelvis"]["pHipOrigin"] = np.zeros(3)
    for segment, joint in joints:
        points[segment.name][joint] = np.zeros(3)
        points[segment.parent][joint] = skeleton.offset(segment.name)
    for label, (name, _) in LANDMARKS.items():
        points[name][label] = skeleton.landmarks[label]

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<mvnx xmlns="http://www.xsens.com/mvn/mvnx" version="4">\n'
    yield f'<subject label="hpf" frameRate="{rate:.12g}" segmentCount="{len(SEGMENTS)}"'
    yield ' configuration="FullBody">\n<segments>\n'
    for number, name in enumerate(SEGMENTS, start=1):
        yield f'<segment label="{name}" id="{number}"><points>'
        for label, point in points[name].items():
            yield f'<point label="{label}">{_element("pos_b", point)}</point>'
        yield "</points></segment>\n"
    yield "</segments>\n"
    if sensors:
        labels = "".join(f'<sensor label="{SEGMENTS[index]}"/>' for index in sensors)
        yield f"<sensors>{labels}</sensors>\n"
    yield "<joints>\n"
    for segment, joint in joints:
        yield f'<joint label="{joint}"><connector1>{segment.parent}/{joint}</connector1>'
        yield f"<connector2>{segment.name}/{joint}</connector2></joint>\n"
    yield "</joints>\n"


def _frames(skeleton: Skeleton, motion: Motion, sensors: list[int], rate: float) -> Iterator[str]:
    yield f'<frames segmentCount="{len(SEGMENTS)}" sensorCount="{len(sensors)}"'
    yield f' jointCount="{len(SEGMENTS) - 1}">\n<frame time="0" type="identity">'
    yield _element("orientation", np.tile(to_wxyz(rotations.IDENTITY), len(SEGMENTS)))
    yield _element("position", skeleton.t_pose) + "</frame>\n"
    for sample in motion:
        time = sample.time - float(motion.time[0])
        yield f'<frame time="{round(1000 * time)}" index="{round(rate * time)}" type="normal">'
        for field, name in _ELEMENTS.items():
            values = getattr(sample, field)
            if field == "orientations":
                values = to_wxyz(values)
            elif field == "sensor_accelerations":
                # MVN writes zeros for a tracker that has dropped out.
                values = np.nan_to_num(values[sensors]) if sensors else None
            if values is not None:
                yield _element(name, values)
        yield "</frame>\n"
    yield "</frames>\n"


def _element(name: str, values: Array) -> str:
    # Significant digits rather than decimals: a tracker at rest must not round to a dropout.
    numbers = ("%.8g " * values.size) % tuple(values.ravel().tolist())
    return f"<{name}>{numbers.rstrip()}</{name}>"
