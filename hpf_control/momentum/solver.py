"""Whole-body momentum control as a QP (the thesis's appendix), for any floating robot.

The unknowns are the joints' accelerations and the contacts' wrenches. The base's equation of motion
gives its acceleration from those, and the joints' equations give the torques.
"""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hpf_control.least_squares import BoundedLeastSquares, solve_definite
from hpf_control.robot import Contact, Robot
from hpf_core.arrays import GRAVITY, Array
from hpf_core.errors import SolverError
from hpf_core.parameters import Parameters, parameter

# Weights on errors in acceleration [s^2/m, s^2/rad], and on wrenches per kilogram.
_CONTACT_WEIGHT, _FORCE_WEIGHT, _MOMENT_WEIGHT = 100.0, 0.1, 3.0
_CONTACT_DAMPING = 20.0  # [1/s]
_LIMIT_STIFFNESS, _LIMIT_DAMPING, _LIMIT_MARGIN = 200.0, 28.0, 0.01  # [1/s^2], [1/s], [rad]
_FALLING = 0.2  # [m]
_TWIST_LEVER = 0.02  # [m]: a sole resists this much moment about its normal, per newton of load


@dataclass(frozen=True, kw_only=True)
class MomentumParameters(Parameters):
    solver: Literal["daqp", "osqp"] = parameter("daqp", "OSQP is slower where limits are active")
    friction: float = parameter(0.6, "Coefficient that the contact forces respect", above=0)
    sole_share: float = parameter(
        0.85, "Of a sole that the centre of pressure may use", above=0, at_most=1
    )


@dataclass(frozen=True, eq=False, slots=True)
class Objective:
    """jacobian dv/dt = target, with a weight for all rows or for each."""

    jacobian: Array
    target: Array
    weight: Array | float


class MomentumControl:
    def __init__(self, robot: Robot, parameters: MomentumParameters | None = None) -> None:
        self._robot, self._parameters = robot, parameters or MomentumParameters()
        self._solver = BoundedLeastSquares(self._parameters.solver)
        self._limited = np.flatnonzero(np.isfinite(robot.torque_limits))

    @property
    def wrenches(self) -> dict[Contact, Array]:
        """As last planned: a plane's in its own axes."""
        contacts, stacked = self._planned
        ends = np.cumsum([contact.size for contact in contacts])[:-1]
        return dict(zip(contacts, np.split(stacked, ends), strict=True))

    def joints(self, accelerations: Array, weight: Array | float) -> Objective:
        """The posture task."""
        return Objective(
            np.eye(len(accelerations), len(accelerations) + 6, 6), accelerations, weight
        )

    def torques(
        self,
        contacts: Mapping[Contact, float],
        objectives: Sequence[Objective],
        external: Array | float = 0.0,
    ) -> Array:
        """Each contact bears at most the given share of the weight.

        `external` is the generalised force of measured wrenches, which the torques cancel.
        """
        robot, count = self._robot, len(self._robot.model.dofs)
        mass_matrix, bias = robot.mass_matrix, robot.bias - external
        parts = [[p[: c.size] for p in robot.jacobian(c, local=c.size == 6)] for c in contacts]
        jacobian, drift = (
            np.concatenate([p[0] for p in parts]),
            np.concatenate([p[1] for p in parts]),
        )
        cones, weights, normals = _contact_matrices(tuple(contacts), count, self._parameters)

        # With x = (joint accelerations, wrenches per kilogram, 1): dv/dt = motion x.
        forces = np.hstack([-mass_matrix[:, 6:], robot.mass * jacobian.T, -bias[:, None]])
        motion = np.eye(count + 6, forces.shape[1], -6)
        motion[:6] = solve_definite(mass_matrix[:6, :6], forces[:6])
        torques = mass_matrix[6:, :6] @ motion[:6] - forces[6:]

        still = -drift - _CONTACT_DAMPING * jacobian @ robot.velocity
        blocks = []
        for objective in (Objective(jacobian, still, _CONTACT_WEIGHT), *objectives):
            block = objective.jacobian @ motion
            block[:, -1] -= objective.target
            blocks.append(np.reshape(objective.weight, (-1, 1)) * block)
        blocks.append(np.eye(len(weights), motion.shape[1], count) * weights[:, None])
        costs = np.concatenate(blocks)

        limits, held = robot.torque_limits[self._limited], torques[self._limited]
        most = np.full(len(cones), math.inf)
        most[normals] = GRAVITY * np.array(list(contacts.values()))
        least_joints, most_joints = self._joint_bounds()
        bounded = np.concatenate([motion[6:, :-1], held[:, :-1], cones])
        lower = np.concatenate([least_joints, -limits - held[:, -1], np.zeros(len(cones))])
        upper = np.concatenate([most_joints, limits - held[:, -1], most])
        solution = self._solver.solve(costs[:, :-1], -costs[:, -1], bounded, lower, upper)
        self._planned = tuple(contacts), robot.mass * solution[count:]
        return (torques @ np.append(solution, 1.0)).clip(-robot.torque_limits, robot.torque_limits)

    def _joint_bounds(self) -> tuple[Array, Array]:
        """Accelerations that brake, critically damped, before a position limit."""
        robot, state = self._robot, self._robot.state
        braking = _LIMIT_DAMPING * state.joint_velocities
        return (
            _LIMIT_STIFFNESS * (robot.lower + _LIMIT_MARGIN - state.joint_positions) - braking,
            _LIMIT_STIFFNESS * (robot.upper - _LIMIT_MARGIN - state.joint_positions) - braking,
        )


@functools.lru_cache(maxsize=16)
def _contact_matrices(
    contacts: tuple[Contact, ...], joints: int, parameters: MomentumParameters
) -> tuple[Array, Array, list[int]]:
    """C in C x >= 0, the weights of f, and the row of each contact's normal force.

    The friction cone is an inscribed pyramid, and the centre of pressure stays in the sole.
    """
    rows, weights, normals = list[Array](), list[float](), list[int]()
    width = sum(contact.size for contact in contacts)
    for contact in contacts:
        unit = np.eye(joints + width)[joints + len(weights) :]
        reaches = {0: parameters.friction / math.sqrt(2), 1: parameters.friction / math.sqrt(2)}
        if contact.half_size:
            length, breadth = np.multiply(contact.half_size, parameters.sole_share)
            reaches |= {3: breadth, 4: length, 5: _TWIST_LEVER}
        normals.append(len(rows))
        rows += [
            unit[2],
            *(r * unit[2] + sign * unit[n] for n, r in reaches.items() for sign in (-1, 1)),
        ]
        weights += ([_FORCE_WEIGHT] * 3 + [_MOMENT_WEIGHT] * 3)[: contact.size]
    return np.array(rows), np.array(weights), normals


def check_balance(offset: Array) -> None:
    """Raise if the centre of mass is so far [m] from its reference that the robot is falling."""
    if np.linalg.norm(offset) > _FALLING:
        raise SolverError("the robot has lost its balance")
