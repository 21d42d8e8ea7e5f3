"""Floating-base maximum-a-posteriori dynamics (thesis ch. 6)."""

import math
from typing import Any

import numpy as np

from hpf_dynamics import tasks
from hpf_dynamics.equations import (
    ACCELEROMETER,
    ANGULAR,
    LINEAR,
    MEASUREMENTS,
    UPWARD_GRAVITY,
    WRENCH,
)
from hpf_dynamics.hand_loads import LEFT_FOOT, LOAD_FILTER, RIGHT_FOOT
from hpf_dynamics.prediction import PREDICTOR
from hpf_dynamics.segments import segment_records
from hpf_dynamics.soles import sole_points
from hpf_dynamics.tree_gaussian import NODE
from hpf_dynamics.types import DynamicsParameters, DynamicsSample, DynamicState
from hpf_dynamics.upper_body import FIRST_LEG, without_legs
from hpf_model import rotations
from hpf_model.anatomy import FEET, HANDS, INDEX, SEGMENTS
from hpf_model.arrays import GRAVITY, Array
from hpf_model.errors import InputError, suggest
from hpf_model.model import Model
from hpf_model.tree import flatten


class DynamicsEstimator:
    """Joint torques and external wrenches of a human model, with their uncertainty."""

    def __init__(self, model: Model, parameters: DynamicsParameters | None = None) -> None:
        parameters = parameters or DynamicsParameters()
        self._bodies, links = flatten(model)
        self._segments = segment_records(model, self._bodies, links)
        self._nodes = np.zeros(len(SEGMENTS), NODE)
        self._nodes["parent"] = self._segments["parent"]
        self._filter = np.zeros(1, LOAD_FILTER)
        self._predictor, self._points = np.zeros(1, PREDICTOR), sole_points(model)
        values = parameters.to_mapping()
        fields = [(name, float, np.shape(value)) for name, value in values.items()]
        self._settings = np.array([tuple(values.values())], np.dtype(fields, align=True))
        self._landing_force = parameters.contact_threshold * model.mass * GRAVITY

        self._dofs = dofs = len(model.dofs)
        self._inputs = np.zeros(2 * dofs + 13 + len(SEGMENTS) * MEASUREMENTS)
        self._configuration, self._velocity, rows = np.split(
            self._inputs, [dofs + 7, 2 * dofs + 13]
        )
        self._measurements = rows.reshape(len(SEGMENTS), MEASUREMENTS)
        owners = np.repeat(np.arange(len(SEGMENTS)), self._segments["axes"])
        self._leg_dofs = (
            owners[np.argsort(self._segments["body"][owners], kind="stable")] >= FIRST_LEG
        )
        self.reset()

    def reset(self) -> None:
        """Forget the hand loads and contacts, as after a gap or for a new trial."""
        self._time: float | None = None
        self._contacts = (False, False)

    def step(self, sample: DynamicsSample) -> DynamicState:
        """The estimate for one instant. Time must increase."""
        time = sample.state.time
        dt = math.inf if self._time is None else float(time - self._time)
        if not dt > 0:
            raise InputError(f"time does not increase, from {self._time} s to {time} s")
        try:
            self._accept(sample)
        except InputError as error:
            raise error.within(place=f"sample at {time} s") from None
        joints, segments = np.empty((2, self._dofs)), np.empty((len(SEGMENTS), tasks.RESULTS))
        body = np.empty(9)
        tasks.estimate(
            self._bodies, self._segments, self._nodes, self._filter, self._predictor, self._points,
            self._settings,
            self._configuration, self._velocity, self._measurements, dt, joints, segments, body,
        )  # fmt: skip
        for results in (joints, segments, body):
            results.setflags(write=False)
        self._time = time
        self._contacts = (
            self._in_contact(segments[LEFT_FOOT, 2], self._contacts[0]),
            self._in_contact(segments[RIGHT_FOOT, 2], self._contacts[1]),
        )
        result = DynamicState(
            time=time,
            torques=joints[0],
            torque_stds=joints[1],
            efforts=segments[1:, tasks.EFFORT],
            wrenches=segments[:, tasks.EXTERNAL : tasks.ACCELERATION],
            accelerations=segments[:, tasks.ACCELERATION : tasks.EFFORT],
            residual_wrench=body[:6],
            centre_of_mass=body[6:],
            contacts=self._contacts,
            predicted=(FEET[0] not in sample.wrenches, FEET[1] not in sample.wrenches),
        )
        return without_legs(result, self._leg_dofs) if sample.upper_body else result

    def _in_contact(self, vertical_force: float, was_in_contact: bool) -> bool:
        return bool(vertical_force > self._landing_force * (0.5 if was_in_contact else 1.0))

    def _accept(self, sample: DynamicsSample) -> None:
        state, motion, rows = sample.state, sample.motion, self._measurements
        if not motion.has_accelerations:
            raise InputError(
                "the motion has no accelerations",
                remedy="`Recording.samples` and `CausalDerivatives` provide them.",
            )
        for link in sample.wrenches:
            if link not in INDEX:
                raise InputError(f"there is no segment {link!r}", remedy=suggest(link, SEGMENTS))
        if not min(sample.hand_loads) >= 0:
            raise InputError(f"the hand loads {sample.hand_loads} are not masses")
        try:
            self._configuration[:3] = state.base_position
            self._configuration[3:7] = state.base_orientation
            self._configuration[7:] = state.joint_positions
            self._velocity[:6], self._velocity[6:] = state.base_twist, state.joint_velocities
            rows[:, LINEAR:ANGULAR] = motion.linear_accelerations
            rows[:, ANGULAR:ACCELEROMETER] = motion.angular_accelerations
            rows[:, ACCELEROMETER:] = 0.0
            wrenches = {**self._load_wrenches(sample), **sample.wrenches}
            for link, wrench in wrenches.items():
                rows[INDEX[link], WRENCH:] = wrench
        except ValueError as error:
            raise InputError(f"the sample does not fit the model: {error}") from None
        if not math.isfinite(self._inputs.sum()):
            raise InputError("a joint, an acceleration or a wrench is NaN or infinite")
        rows[:, ACCELEROMETER:] = np.nan
        for link, wrench in wrenches.items():
            rows[INDEX[link], WRENCH:] = wrench
        if motion.sensor_accelerations is not None:
            rows[:, ACCELEROMETER:WRENCH] = motion.sensor_accelerations

    def _load_wrenches(self, sample: DynamicsSample) -> dict[str, Array]:
        """f = -m (a + g) at the centre of mass of each hand with a known load, in its frame."""
        wrenches = {}
        for hand, mass in zip(HANDS, sample.hand_loads, strict=True):
            if mass:
                motion: Any = sample.motion
                row, com = INDEX[hand], self._segments["com"][INDEX[hand]]
                W_R_hand = rotations.to_matrix(motion.orientations[row])
                linear, angular = (
                    motion.linear_accelerations[row],
                    motion.angular_accelerations[row],
                )
                spin = (
                    0 * com if motion.angular_velocities is None else motion.angular_velocities[row]
                )
                linear, angular, spin = (
                    np.array([linear + UPWARD_GRAVITY, angular, spin]) @ W_R_hand
                )
                force = -mass * (
                    linear + np.cross(angular, com) + np.cross(spin, np.cross(spin, com))
                )
                wrenches[hand] = np.append(force, np.cross(com, force))
        return wrenches
