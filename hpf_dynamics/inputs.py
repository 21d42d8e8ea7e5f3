"""What is known about some instants, as arrays for the kernels."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError, suggest
from hpf_core.kernels.compiling import kernel
from hpf_core.kernels.spatial import Z
from hpf_dynamics.hands.records import blank_notes
from hpf_dynamics.segments import HAND_SEGMENTS, LEFT, RIGHT
from hpf_kinematics.coordinates import BASE_COLUMNS, BASE_COORDINATES, BASE_ORIENTATION
from hpf_kinematics.types import KinematicsBlock, KinematicState
from hpf_model.anatomy import FEET, INDEX, SEGMENTS
from hpf_wearables.files.forces.channel import WRENCH_PARTS
from hpf_wearables.samples import Motion, MotionSample

# Of one segment at one instant.
MEASUREMENT = np.dtype(
    [
        # In world axes, without gravity.
        ("linear_acceleration", float, 3),
        ("angular_acceleration", float, 3),
        ("accelerometer", float, 3),  # NaN without one
        ("wrench", float, 6),  # in the segment's frame; it starts with NaN where none is measured
        # In its place, from a sensor that measures only those `parts`, such as an insole.
        ("partial_wrench", float, 6),
        ("parts", np.int8, 6),  # 1 or 0
        ("filter_error", float),  # 1 for a zero-phase filter, away from a trial's ends
        ("load", float),  # [kg] known to be held
    ],
    align=True,
)


class Inputs:
    """A row for each of `count` instants."""

    def __init__(self, count: int, dofs: int) -> None:
        self.configurations = np.zeros((count, BASE_COORDINATES + dofs))
        self.velocities = np.zeros((count, BASE_COLUMNS + dofs))
        self.measurements: Records = np.zeros((count, len(SEGMENTS)), MEASUREMENT)
        self.measurements["filter_error"] = 1.0
        self.hand_notes = blank_notes(count)
        self.periods = np.full(count, np.nan)  # [s] since the last instant; NaN skips one
        # Looking a field or a slice up is slow, so it is done once.
        self._base_positions = self.configurations[:, :BASE_ORIENTATION]
        self._base_orientations = self.configurations[:, BASE_ORIENTATION:BASE_COORDINATES]
        self._joint_positions = self.configurations[:, BASE_COORDINATES:]
        self._base_twists = self.velocities[:, :BASE_COLUMNS]
        self._joint_velocities = self.velocities[:, BASE_COLUMNS:]
        self._linear_accelerations = self.measurements["linear_acceleration"]
        self._angular_accelerations = self.measurements["angular_acceleration"]
        self._accelerometers = self.measurements["accelerometer"]
        self._wrenches = self.measurements["wrench"]
        self._parts = self.measurements["parts"]
        self._wrench_starts = self._wrenches[..., 0]
        self._left_loads = self.measurements["load"][:, HAND_SEGMENTS[LEFT]]
        self._right_loads = self.measurements["load"][:, HAND_SEGMENTS[RIGHT]]

    def write(
        self,
        state: KinematicState | KinematicsBlock,
        motion: MotionSample | Motion,
        wrenches: Mapping[str, Array],
        hand_loads: tuple[float, float] | Array,
    ) -> None:
        try:
            self._write_state(state)
            self._write_accelerations(motion)
            self._write_wrenches(wrenches)
            self._left_loads[...], self._right_loads[...] = hand_loads
        except ValueError as error:
            raise InputError(f"the sample does not fit the model: {error}") from None

    def keep_only(self, measured_parts: Mapping[str, Collection[str]]) -> None:
        """Take the other parts of those feet's wrenches, as last written, as not measured."""
        for foot, parts in measured_parts.items():
            if foot not in FEET or "fz" not in parts or not set(parts) <= set(WRENCH_PARTS):
                remedy = f"For a foot, give fz and any others of {', '.join(WRENCH_PARTS)}."
                raise InputError(f"{foot} cannot have the measured parts {parts}", remedy=remedy)
            is_measured = [part in parts for part in WRENCH_PARTS]
            if all(is_measured):
                continue
            index = INDEX[foot]
            rows = np.isfinite(self._wrenches[:, index]).all(axis=1)
            partial = self._wrenches[rows, index] * is_measured
            self.measurements["partial_wrench"][rows, index] = partial
            self._parts[rows, index] = is_measured
            self._wrenches[rows, index, 0] = np.nan

    def _write_state(self, state: KinematicState | KinematicsBlock) -> None:
        self._base_positions[...] = state.base_position
        self._base_orientations[...] = state.base_orientation
        self._joint_positions[...] = state.joint_positions
        self._base_twists[...] = state.base_twist
        self._joint_velocities[...] = state.joint_velocities

    def _write_accelerations(self, motion: MotionSample | Motion) -> None:
        sensors = motion.sensor_accelerations
        self._linear_accelerations[...] = motion.linear_accelerations
        self._angular_accelerations[...] = motion.angular_accelerations
        self._accelerometers[...] = np.nan if sensors is None else sensors

    def _write_wrenches(self, wrenches: Mapping[str, Array]) -> None:
        self._wrench_starts.fill(np.nan)
        self._parts.fill(0)
        for link, wrench in wrenches.items():
            if link not in INDEX:
                raise InputError(f"there is no segment {link!r}", remedy=suggest(link, SEGMENTS))
            self._wrenches[:, INDEX[link]] = wrench


@kernel
def has_wrench(measured: Records) -> bool:
    return not math.isnan(measured.wrench[0])


@kernel
def is_partly_measured(measured: Records) -> bool:
    """Whether only some parts of the wrench are. Then `has_wrench` is false."""
    return bool(measured.parts[Z])


@kernel
def has_part(measured: Records, part: int) -> bool:
    """Whether one of the six parts of the wrench, in the segment's frame, is measured."""
    return has_wrench(measured) or bool(measured.parts[part])


@kernel
def unmeasured(measurements: Records, pair: tuple[int, int]) -> tuple[bool, bool]:
    """Whether each of a pair of segments lacks a wrench."""
    left, right = pair
    return not has_wrench(measurements[left]), not has_wrench(measurements[right])


@kernel
def is_finite(configuration: Array, velocity: Array, measurements: Records) -> bool:
    """Whether all that an instant needs is a number."""
    total = _sum(configuration) + _sum(velocity)
    for measured in measurements:
        total += _sum(measured.linear_acceleration) + _sum(measured.angular_acceleration)
        total += measured.load
        if has_wrench(measured):
            total += _sum(measured.wrench)
    return math.isfinite(total)


@kernel
def _sum(values: Array) -> float:
    total = 0.0
    for index in range(len(values)):
        total += values[index]
    return total
