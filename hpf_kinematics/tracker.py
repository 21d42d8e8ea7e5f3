"""What the three solvers share: a configuration that Gauss-Newton steps pull towards targets."""

import abc
import math
from collections.abc import Sequence

import numpy as np

from hpf_kinematics.integration import apply_step
from hpf_kinematics.limits import Limits
from hpf_kinematics.normal_equations import STEP, VELOCITY, build, target_pose
from hpf_kinematics.sparse_solve import solve_held
from hpf_kinematics.steps import accept_sample, bound_step, write_state
from hpf_kinematics.types import HUMAN_TARGETS, KinematicsParameters, KinematicState, Target
from hpf_kinematics.workspace import column_records, target_records
from hpf_model import rotations
from hpf_model.errors import InputError
from hpf_model.model import Model
from hpf_model.tree import flatten, place_bodies
from hpf_wearables.samples import MotionSample

_REACH = 2.0  # [rad] a step: a linear model of a chain of joints is not to be trusted further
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
        self._sample = np.zeros((len(targets), 13))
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
        self._accept(sample, dt)
        self._start[:] = self._configuration
        if self._time is None:
            self._settle()
        else:
            self._advance(dt)
        self._time = sample.time
        return self._state(sample.time, dt)

    @abc.abstractmethod
    def _advance(self, dt: float) -> None:
        """Follow the targets over `dt` [s]."""

    def _settle(self) -> None:
        """Solve the first sample from the zero pose, turned to face the same way."""
        self._configuration[:7] = (0, 0, 0, *rotations.IDENTITY)
        self._configuration[7:] = np.clip(0.0, self._limits.lower, self._limits.upper)
        self._columns["held"] = 0
        self._hessian[:] = 0.0  # pairs leave the entries between them alone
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
        bodies, columns, limits = self._bodies, self._columns, self._limits
        system = self._hessian, self._gradients
        build(bodies, self._targets, columns, *system, self._damping, pairwise)
        bound_step(columns, self._configuration, self._start, dt, _REACH)
        work = (*system, self._factor, self._solutions, self._parents)
        solved = solve_held(columns, *work, pairwise)
        step, joints = self._solutions[STEP], self._configuration[7:]
        if not solved or (len(limits.matrix) and not limits.allow(joints + step[6:])):
            bounded = limits.solve(self._hessian, self._gradients[STEP], columns, joints)
            bound_step(columns, self._configuration, self._start, dt, _REACH)
            solve_held(columns, *work, pairwise)  # for the velocity
            step[:] = bounded
        apply_step(bodies, columns, step, self._configuration, pairwise, dt < math.inf)

    def _accept(self, sample: MotionSample, dt: float) -> None:
        rows = self._sample
        linear, angular = sample.linear_velocities, sample.angular_velocities
        parts = (
            (sample.positions, 0, 3),
            (sample.orientations, 3, 7),
            (linear, 7, 10),
            (angular, 10, 13),
        )
        for values, start, stop in parts:
            if values is not None:
                if np.shape(values) != (len(rows), stop - start):
                    raise InputError(
                        f"a sample needs a row of {stop - start} for each of {len(rows)} targets, "
                        f"and has shape {np.shape(values)}"
                    )
                rows[:, start:stop] = values
        bad = accept_sample(self._targets, rows, dt, linear is not None, angular is not None)
        if bad >= 0:
            raise InputError(
                f"the target of {self._links[bad]} is not finite, or is a zero quaternion",
                place=f"sample at {sample.time} s",
            )

    def _state(self, time: float, dt: float) -> KinematicState:
        rates = len(self._configuration)
        errors, targets = 2 * rates - 1, len(self._targets)
        state = np.empty(errors + 2 * targets)
        write_state(
            self._bodies, self._targets, self._columns, self._solutions[VELOCITY],
            self._configuration, self._start, dt, state,
        )  # fmt: skip
        state.setflags(write=False)
        return KinematicState(
            time, state[:3], state[3:7], state[rates : rates + 6],
            state[7:rates], state[rates + 6 : errors],
            state[errors : errors + targets], state[errors + targets :],
        )  # fmt: skip
