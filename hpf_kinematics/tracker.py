"""What the three solvers share: a configuration that Gauss-Newton steps pull towards targets."""

import abc
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_core.errors import InputError
from hpf_kinematics.integration import apply_step
from hpf_kinematics.limits import Limits
from hpf_kinematics.normal_equations import STEP, VELOCITY, build, target_pose
from hpf_kinematics.sparse_solve import solve_held
from hpf_kinematics.steps import REACH, accept_sample, bound_step, write_state
from hpf_kinematics.types import (
    HUMAN_TARGETS,
    KinematicsBlock,
    KinematicsParameters,
    KinematicState,
    Target,
)
from hpf_kinematics.workspace import column_records, target_records
from hpf_model.model import Model
from hpf_model.tree import flatten, place_bodies
from hpf_wearables.samples import Motion, MotionSample

Known = tuple[bool, bool]  # whether a sample has linear and angular velocities

_SETTLING_ITERATIONS, _SETTLED = 200, 1e-7


class Tracker(abc.ABC):
    """Base of the inverse-kinematics solvers."""

    _pairwise = False

    def __init__(
        self,
        model: Model,
        parameters: KinematicsParameters | None = None,
        *,
        targets: Sequence[Target] = HUMAN_TARGETS,
        floating_base: bool = True,
    ) -> None:
        """Row i of each sample is the goal of `targets[i]`. A fixed base is the world's frame."""
        self._parameters = parameters or KinematicsParameters()
        self._damping = self._parameters.damping
        self._links = [target.link for target in targets]
        self._limits = limits = Limits(model, self._parameters)
        self._bodies, links = flatten(model)
        self._targets = target_records(model, self._bodies, links, targets)
        self._columns = columns = column_records(
            model, self._bodies, self._targets, limits.unlimited, floating_base
        )
        columns["speed_limit"] = np.concatenate([np.full(6, math.inf), limits.speed])
        columns["lower"][6:], columns["upper"][6:] = limits.lower, limits.upper
        count = len(columns)
        self._hessian, self._factor = np.zeros((2, count, count))
        self._gradients, self._solutions = np.zeros((2, 2, count))
        self._parents = np.zeros(count, np.int64)
        self._work = self._hessian, self._gradients, self._factor, self._solutions, self._parents
        self._sample, self._period = np.zeros((1, len(targets), 13)), np.zeros(1)
        self._sample_parts = _parts(self._sample[0])
        rates, errors, last = count + 1, 2 * count + 1, 2 * count + 1 + len(targets)
        self._width = last + len(targets)  # of a packed state, whose fields are:
        edges = (0, 3), (3, 7), (rates, rates + 6), (7, rates), (rates + 6, errors), (errors, last)
        self._fields = [slice(*edge) for edge in (*edges, (last, self._width))]
        self._configuration, self._start = np.zeros((2, count + 1))
        self._time: float | None = None

    def reset(self) -> None:
        """Start afresh: the next sample is solved to convergence, whatever came before."""
        self._time = None

    def step(self, sample: MotionSample) -> KinematicState:
        """The state that follows `sample`. Time must increase."""
        dt = math.inf if self._time is None else float(sample.time - self._time)
        if not (dt > 0 and math.isfinite(sample.time)):
            raise InputError(f"time does not increase, from {self._time} s to {sample.time} s")
        self._period[0], state = dt, np.empty((1, self._width))
        self._follow(
            self._sample, self._period, _copy(sample, self._sample_parts), state, (sample.time,)
        )
        self._time, packed = sample.time, state[0]
        packed.setflags(write=False)
        return KinematicState(sample.time, *map(packed.__getitem__, self._fields))

    def step_block(self, motion: Motion) -> KinematicsBlock:
        """What `step` gives for each of some consecutive samples, but sooner."""
        periods = np.diff(motion.time, prepend=-math.inf if self._time is None else self._time)
        if not (np.all(periods > 0) and np.isfinite(motion.time).all()):
            raise InputError("time does not increase")
        samples = np.zeros((len(motion), *self._sample.shape[1:]))
        states = np.empty((len(motion), self._width))
        self._follow(samples, periods, _copy(motion, _parts(samples)), states, motion.time)
        self._time = float(motion.time[-1]) if len(motion) else self._time
        return KinematicsBlock(motion.time, *(states[:, field] for field in self._fields))

    def _follow(
        self, samples: Array, periods: Array, known: Known, states: Array, times: Any
    ) -> None:
        """Fill a packed state for each sample, which comes `periods` [s] after the last."""
        for sample, dt, state, time in zip(samples, periods.tolist(), states, times, strict=True):
            bad = accept_sample(self._targets, sample, dt, *known)
            if bad >= 0:
                raise InputError(
                    f"the target of {self._links[bad]} is not finite, or is a zero quaternion",
                    place=f"sample at {time} s",
                )
            self._start[:] = self._configuration
            if math.isinf(dt):
                self._settle()
            else:
                self._advance(dt)
            self._write(dt, state)

    @abc.abstractmethod
    def _advance(self, dt: float) -> None:
        """Follow the targets over `dt` [s]."""

    def _settle(self) -> None:
        """Solve the first sample from the zero pose, turned to face the same way."""
        self._configuration[:7] = (0, 0, 0, *rotations.IDENTITY)
        self._configuration[7:] = np.clip(0.0, self._limits.lower, self._limits.upper)
        self._columns["held"] = 0
        place_bodies(self._bodies, self._configuration)
        oriented = self._targets[self._targets["orientation_weight"] > 0]
        if self._columns["free"][0] and len(oriented):
            nearest = oriented[np.argmin(oriented["body"])]
            base_q_frame = np.array(target_pose(self._bodies, nearest)[1])
            self._configuration[3:7] = rotations.compose(
                nearest["orientation"], rotations.inverse(base_q_frame)
            )
            place_bodies(self._bodies, self._configuration)
        # Pair by pair first: one far-off joint then cannot drag its neighbours astray.
        self._converge(math.inf, _SETTLING_ITERATIONS, _SETTLED, pairwise=True)
        self._converge(math.inf, _SETTLING_ITERATIONS, _SETTLED, pairwise=self._pairwise)

    def _converge(self, dt: float, iterations: int, tolerance: float, *, pairwise: bool) -> None:
        for _ in range(iterations):
            self._iterate(dt, pairwise=pairwise)
            if np.abs(self._solutions[STEP]).max() < tolerance:
                break

    def _iterate(self, dt: float, *, pairwise: bool) -> None:
        """One bounded Gauss-Newton step. The QP solver runs only if the active limits change."""
        columns = self._columns
        build(self._bodies, self._targets, columns, *self._work[:2], self._damping, pairwise)
        bound_step(columns, self._configuration, self._start, dt, REACH)
        self._move(dt, pairwise=pairwise, solved=solve_held(columns, *self._work, pairwise))

    def _move(self, dt: float, *, pairwise: bool, solved: bool) -> None:
        columns, limits = self._columns, self._limits
        step, joints = self._solutions[STEP], self._configuration[7:]
        if not solved or (len(limits.matrix) and not limits.allow(joints + step[6:])):
            bounded = limits.solve(self._hessian, self._gradients[STEP], columns, joints)
            bound_step(columns, self._configuration, self._start, dt, REACH)
            solve_held(columns, *self._work, pairwise)  # for the velocity
            step[:] = bounded
        apply_step(self._bodies, columns, step, self._configuration, pairwise, dt < math.inf)

    def _write(self, dt: float, state: Array) -> None:
        write_state(
            self._bodies, self._targets, self._columns, self._solutions[VELOCITY],
            self._configuration, self._start, dt, state,
        )  # fmt: skip


def _parts(rows: Array) -> list[Array]:
    """Views of the positions, orientations, velocities and angular velocities."""
    return np.split(rows, [3, 7, 10], axis=-1)


def _copy(sample: MotionSample | Motion, parts: list[Array]) -> Known:
    linear, angular = sample.linear_velocities, sample.angular_velocities
    for part, values in zip(
        parts, (sample.positions, sample.orientations, linear, angular), strict=True
    ):
        if values is not None:
            if (getattr(values, "shape", None) or np.shape(values)) != part.shape:
                raise InputError(
                    f"a sample needs a row of {part.shape[-1]} for each of {part.shape[-2]} "
                    f"targets, and has shape {np.shape(values)}"
                )
            part[...] = values
    return linear is not None, angular is not None
