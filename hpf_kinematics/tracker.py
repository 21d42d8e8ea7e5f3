"""What the three solvers share: a configuration that Gauss-Newton steps pull towards targets."""

import abc
import math
from collections.abc import Sequence

import numpy as np

from hpf_core import rotations
from hpf_core.arrays import Array, Records
from hpf_core.errors import InputError
from hpf_kinematics.coordinates import BASE_COLUMNS, BASE_COORDINATES, BASE_ORIENTATION
from hpf_kinematics.gauss_newton import propose_step
from hpf_kinematics.goals import Known, Samples, accept_sample
from hpf_kinematics.integration import apply_step
from hpf_kinematics.limits import Limits
from hpf_kinematics.normal_equations import target_pose
from hpf_kinematics.packed_state import StateLayout, write_state
from hpf_kinematics.sparse_solve import solve_held
from hpf_kinematics.step_bounds import bound_step
from hpf_kinematics.types import (
    HUMAN_TARGETS,
    KinematicsBlock,
    KinematicsParameters,
    KinematicState,
    Target,
)
from hpf_kinematics.workspace import NONE, NOT_HELD, STEP, new_workspace
from hpf_model.model import Model
from hpf_model.tree import place_bodies
from hpf_wearables.samples import Motion, MotionSample

Times = Sequence[float] | Array

_SETTLING_ITERATIONS = 200
_SETTLED = 1e-7  # [rad] a step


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
        self._limits = Limits(model, self._parameters)
        self._work = new_workspace(model, targets, self._limits, floating_base)
        self._layout = StateLayout(len(model.dofs), len(targets))
        self._one_sample = Samples((len(targets),))
        self._one_period = np.zeros(1)
        self._time = -math.inf  # of the last sample

    @property
    def _bodies(self) -> Records:
        return self._work.bodies

    @property
    def _targets(self) -> Records:
        return self._work.targets

    def reset(self) -> None:
        """Start afresh: the next sample is solved to convergence, whatever came before."""
        self._time = -math.inf

    def step(self, sample: MotionSample) -> KinematicState:
        """The state that follows `sample`. Time must increase."""
        if not self._time < sample.time < math.inf:
            raise InputError(f"time does not increase, from {self._time} s to {sample.time} s")
        self._one_period[0] = sample.time - self._time
        known = self._one_sample.write(sample)
        states = np.empty((1, self._layout.width))
        self._follow(self._one_sample.goals, self._one_period, known, states, (sample.time,))
        self._time = sample.time
        state = states[0]
        state.setflags(write=False)
        return KinematicState(sample.time, *self._layout.fields(state))

    def step_block(self, motion: Motion) -> KinematicsBlock:
        """What `step` gives for each of some consecutive samples, but sooner."""
        periods = np.diff(motion.time, prepend=self._time)
        if not (np.all(periods > 0) and np.isfinite(motion.time).all()):
            raise InputError("time does not increase")
        samples = Samples((len(motion), len(self._links)))
        known = samples.write(motion)
        states = np.empty((len(motion), self._layout.width))
        self._follow(samples.goals, periods, known, states, motion.time)
        self._time = float(motion.time.max(initial=self._time))
        fields = (field.T for field in self._layout.fields(states.T))
        return KinematicsBlock(motion.time, *fields)

    def _follow(
        self, samples: Records, periods: Array, known: Known, states: Array, times: Times
    ) -> None:
        """Fill a packed state for each sample, which comes `periods` [s] after the last."""
        for frame, dt in enumerate(periods.tolist()):
            bad = accept_sample(self._work.targets, samples[frame], dt, *known)
            if bad != NONE:
                raise InputError(
                    f"the target of {self._links[bad]} is not finite, or is a zero quaternion",
                    place=f"sample at {times[frame]} s",
                )
            self._work.start[:] = self._work.configuration
            if math.isinf(dt):
                self._settle()
            else:
                self._advance(dt)
            write_state(self._work, dt, states[frame])

    @abc.abstractmethod
    def _advance(self, dt: float) -> None:
        """Follow the targets over `dt` [s]."""

    def _settle(self) -> None:
        """Solve the first sample from the zero pose, turned to face the same way."""
        self._work.columns["held"] = NOT_HELD
        self._place_at_zero(rotations.IDENTITY)
        oriented = self._targets[self._targets["orientation_weight"] > 0]
        floating = self._work.columns[0]["free"]
        if floating and len(oriented):
            nearest = oriented[np.argmin(oriented["body"])]
            _, base_q_frame = target_pose(self._bodies, nearest)
            frame_q_base = rotations.inverse(np.array(base_q_frame))
            self._place_at_zero(rotations.compose(nearest["orientation"], frame_q_base))
        # Pair by pair first: one far-off joint then cannot drag its neighbours astray.
        self._converge(math.inf, _SETTLING_ITERATIONS, _SETTLED, pairwise=True)
        self._converge(math.inf, _SETTLING_ITERATIONS, _SETTLED, pairwise=self._pairwise)

    def _place_at_zero(self, W_q_base: Array) -> None:
        """The base at the origin, and each joint as near to zero as it may be."""
        configuration = self._work.configuration
        configuration[:BASE_ORIENTATION] = 0.0
        configuration[BASE_ORIENTATION:BASE_COORDINATES] = W_q_base
        configuration[BASE_COORDINATES:] = np.clip(0.0, self._limits.lower, self._limits.upper)
        place_bodies(self._bodies, configuration)

    def _converge(self, dt: float, iterations: int, tolerance: float, *, pairwise: bool) -> None:
        for _ in range(iterations):
            self._iterate(dt, pairwise=pairwise)
            if np.abs(self._work.solutions[STEP]).max() < tolerance:
                break

    def _iterate(self, dt: float, *, pairwise: bool) -> None:
        """One bounded Gauss-Newton step. The QP solver runs only if the active limits change."""
        solved = propose_step(self._work, self._damping, dt, pairwise)
        self._move(dt, pairwise=pairwise, solved=solved)

    def _move(self, dt: float, *, pairwise: bool, solved: bool) -> None:
        """Apply the step, once it is within every limit."""
        if not solved or self._breaks_a_coupled_limit():
            self._solve_with_limits(dt, pairwise=pairwise)
        tracking = dt < math.inf
        apply_step(self._work, pairwise, tracking)

    def _breaks_a_coupled_limit(self) -> bool:
        if not self._limits.any_coupled:
            return False
        joints = self._work.configuration[BASE_COORDINATES:]
        return not self._limits.allow(joints + self._work.solutions[STEP, BASE_COLUMNS:])

    def _solve_with_limits(self, dt: float, *, pairwise: bool) -> None:
        work = self._work
        joints = work.configuration[BASE_COORDINATES:]
        step = self._limits.solve(work.hessian, work.gradients[STEP], work.columns, joints)
        bound_step(work, dt)
        solve_held(work, pairwise)  # for the velocity
        work.solutions[STEP] = step
