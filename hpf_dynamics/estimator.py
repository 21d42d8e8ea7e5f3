"""Floating-base maximum-a-posteriori dynamics (thesis ch. 6)."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hpf_core.arrays import GRAVITY, Array, Mask
from hpf_core.errors import InputError, suggest
from hpf_dynamics import tasks
from hpf_dynamics.checks.untracked import FIRST_LEG, without_legs
from hpf_dynamics.equations import (
    ACCELEROMETER,
    ANGULAR,
    LOAD,
    MEASUREMENTS,
    WRENCH,
)
from hpf_dynamics.ground.prediction import PREDICTOR
from hpf_dynamics.ground.soles import sole_points
from hpf_dynamics.hand_loads import LOAD_FILTER
from hpf_dynamics.segments import segment_records
from hpf_dynamics.tree_gaussian import NODE
from hpf_dynamics.types import DynamicsParameters, DynamicsSample, DynamicState, DynamicStates
from hpf_kinematics.types import KinematicsBlock
from hpf_model.anatomy import FEET, HANDS, INDEX, SEGMENTS
from hpf_model.model import Model
from hpf_model.tree import flatten
from hpf_wearables.samples import Motion

_NOT_FINITE = "a joint, an acceleration or a wrench is NaN or infinite"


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
        self._one, self._period = _Inputs(1, dofs), np.zeros(1)
        owners = np.repeat(np.arange(len(SEGMENTS)), self._segments["axes"])
        self._leg_dofs = (
            owners[np.argsort(self._segments["body"][owners], kind="stable")] >= FIRST_LEG
        )
        self.reset()

    def reset(self) -> None:
        """Forget the hand loads and contacts, as after a gap or for a new trial."""
        self._time: float | None = None
        self._contacts = np.zeros(2)

    def step(self, sample: DynamicsSample) -> DynamicState:
        """The estimate for one instant. Time must increase."""
        time, wrenches = sample.state.time, sample.wrenches
        dt = self._period[0] = math.inf if self._time is None else float(time - self._time)
        if not dt > 0:
            raise InputError(f"time does not increase, from {self._time} s to {time} s")
        try:
            if not sample.motion.has_accelerations:
                remedy = "`Recording.samples` and `CausalDerivatives` provide them."
                raise InputError("the motion has no accelerations", remedy=remedy)
            if not min(sample.hand_loads) >= 0:
                raise InputError(f"the hand loads {sample.hand_loads} are not masses")
            self._one.write(sample.state, sample.motion, wrenches, sample.hand_loads)
            if any(math.isnan(wrench[0]) for wrench in wrenches.values()):
                raise InputError(_NOT_FINITE)
        except InputError as error:
            raise error.within(place=f"sample at {time} s") from None
        results = self._estimate(self._one, self._period, (time,), np.empty)
        joints, segments, body = results[0][0], results[1][0], results[2][0]
        self._time, (left, right) = time, self._contacts.tolist()
        result = DynamicState(
            time,
            *_fields(joints, segments, body),
            (bool(left), bool(right)),
            (FEET[0] not in wrenches, FEET[1] not in wrenches),
        )
        return without_legs(result, self._leg_dofs) if sample.upper_body else result

    def step_block(
        self,
        states: KinematicsBlock,
        motion: Motion,
        wrenches: Mapping[str, Array],
        *,
        hand_loads: Array | None = None,
        only: Mask | None = None,
        upper_body: bool = False,
    ) -> DynamicStates:
        """What `step` gives for each of some consecutive instants, but sooner.

        A wrench of NaN is not measured. Frames outside `only`, or without accelerations, give NaN.
        """
        inputs, periods = _Inputs(len(motion), self._dofs), np.full(len(motion), np.nan)
        loads = np.zeros((len(motion), 2)) if hand_loads is None else hand_loads
        if not np.all(loads >= 0):
            raise InputError("the hand loads are not masses")
        if motion.linear_accelerations is not None and motion.angular_accelerations is not None:
            rows = slice(None) if only is None else only
            inputs.write(states, motion, wrenches, loads.T)
            periods[rows] = np.diff(
                states.time[rows], prepend=-math.inf if self._time is None else self._time
            )
            if not np.all(periods[rows] > 0):
                raise InputError("time does not increase")
        joints, segments, body = self._estimate(inputs, periods, states.time, _unknown)
        self._time = max(states.time[periods > 0].tolist(), default=self._time)
        result = DynamicStates(
            states.time, *_fields(joints, segments, body), body[:, tasks.CONTACTS :]
        )
        return without_legs(result, self._leg_dofs) if upper_body else result

    def _estimate(
        self, inputs: "_Inputs", periods: Array, times: Any, new: Any
    ) -> tuple[Array, Array, Array]:
        count = len(periods)
        joints, body = new((count, 2, self._dofs)), new((count, tasks.BODY_RESULTS))
        segments = new((count, len(SEGMENTS), tasks.RESULTS))
        faulty = tasks.estimate_frames(
            self._bodies, self._segments, self._nodes, self._filter, self._predictor, self._points,
            self._settings, self._contacts, self._landing_force,
            inputs.states, inputs.measurements, periods, joints, segments, body,
        )  # fmt: skip
        if faulty >= 0:
            raise InputError(_NOT_FINITE, place=f"sample at {times[faulty]} s")
        for results in (joints, segments, body):
            results.setflags(write=False)
        return joints, segments, body


class _Inputs:
    """The kernel's arrays for `count` frames, and views of their parts."""

    def __init__(self, count: int, dofs: int) -> None:
        self.states = np.zeros((count, 2 * dofs + 13))
        self.measurements = np.zeros((count, len(SEGMENTS), MEASUREMENTS))
        self._parts = np.split(self.states, [3, 7, dofs + 7, dofs + 13], axis=1)
        *sensors, self._wrenches, loads = np.split(
            self.measurements, [ANGULAR, ACCELEROMETER, WRENCH, LOAD], axis=2
        )
        self._parts += sensors
        self._loads = [loads[:, INDEX[hand], 0] for hand in HANDS]

    def write(self, state: Any, motion: Any, wrenches: Mapping[str, Array], loads: Any) -> None:
        sensors = np.nan if motion.sensor_accelerations is None else motion.sensor_accelerations
        values = (
            state.base_position, state.base_orientation, state.joint_positions,
            state.base_twist, state.joint_velocities,
            motion.linear_accelerations, motion.angular_accelerations, sensors,
        )  # fmt: skip
        self._wrenches[..., 0] = np.nan
        try:
            for part, value in zip(self._parts, values, strict=True):
                part[...] = value
            self._loads[0][...], self._loads[1][...] = loads
            for link, wrench in wrenches.items():
                self._wrenches[:, INDEX[link]] = wrench
        except KeyError:
            raise InputError(
                f"there is no segment {link!r}", remedy=suggest(link, SEGMENTS)
            ) from None
        except ValueError as error:
            raise InputError(f"the sample does not fit the model: {error}") from None


def _unknown(shape: tuple[int, ...]) -> Array:
    return np.full(shape, np.nan)


def _fields(
    joints: Array, segments: Array, body: Array
) -> tuple[Array, Array, Array, Array, Array, Array, Array]:
    """From `torques` to `centre_of_mass`."""
    return (
        joints[..., 0, :],
        joints[..., 1, :],
        segments[..., 1:, tasks.EFFORT],
        segments[..., tasks.EXTERNAL : tasks.ACCELERATION],
        segments[..., tasks.ACCELERATION : tasks.EFFORT],
        body[..., tasks.RESIDUAL : tasks.CENTRE],
        body[..., tasks.CENTRE : tasks.CONTACTS],
    )
