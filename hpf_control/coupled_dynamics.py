"""Two floating agents who touch the world and each other (thesis ch. 8)."""

from collections.abc import Sequence

import numpy as np

from hpf_control.least_squares import solve_definite
from hpf_control.robot import Contact, Robot, contact_jacobian
from hpf_core.arrays import Array, Indices

_REDUNDANCY = 1e-9  # [1/kg] of damping, since redundant contacts make Gamma singular


class _Side:
    """One agent's terms in the contacts' accelerations J dv/dt + (dJ/dt) v."""

    def __init__(self, agent: Robot, jacobian: Array, drift: Array, rows: Indices) -> None:
        self.rows = rows  # of f, that act on this agent
        self.response = solve_definite(agent.mass_matrix, jacobian.T)  # M^-1 J^T
        self.from_wrenches = jacobian @ self.response  # J M^-1 J^T
        self.from_torques = self.response[agent.base :].T  # J M^-1 B
        self.free = drift - agent.bias @ self.response  # (dJ/dt) v - J M^-1 h


class CoupledDynamics:
    """f = G1 tau_partner + G2 tau_robot + G3, at the agents' present states.

    f stacks, in world axes: the mutual wrenches on the robot, the world's on the partner, and the
    world's on the robot. A point has three rows and a plane six.

    No contact accelerates: Gamma f + sum(J M^-1 (B tau - h) + (dJ/dt) v) = 0, summed over both
    agents, with Gamma = sum(J M^-1 J^T).
    """

    def __init__(
        self,
        partner: Robot,
        robot: Robot,
        mutual: Sequence[tuple[Contact, Contact]],
        partner_contacts: Sequence[Contact],
        robot_contacts: Sequence[Contact],
    ) -> None:
        """`mutual` pairs a frame of the partner with the robot's frame that coincides with it."""
        self._partner = partner
        self._robot = robot
        their_grips = [grip for grip, _ in mutual]
        our_grips = [grip for _, grip in mutual]
        theirs, their_drift = contact_jacobian(partner, [*their_grips, *partner_contacts])
        ours, our_drift = contact_jacobian(robot, [*our_grips, *robot_contacts])
        shared = sum(grip.size for grip in our_grips)
        size = len(theirs) + len(ours) - shared
        their_rows = np.arange(len(theirs))
        our_rows = np.array([*range(shared), *range(len(theirs), size)])

        signs = np.where(their_rows < shared, -1.0, 1.0)  # the partner feels the reaction
        self._theirs = _Side(partner, signs[:, None] * theirs, signs * their_drift, their_rows)
        self._ours = _Side(robot, ours, our_drift, our_rows)
        self._support = theirs[shared:]  # the Jacobian of the partner's contacts with the world
        self._gamma = _REDUNDANCY * np.eye(size)
        self._free = np.zeros(size)
        for side in (self._theirs, self._ours):
            self._gamma[side.rows[:, None], side.rows] += side.from_wrenches
            self._free[side.rows] += side.free

    @property
    def G1(self) -> Array:
        return self._wrenches_against(self._theirs, self._theirs.from_torques)

    @property
    def G2(self) -> Array:
        return self._wrenches_against(self._ours, self._ours.from_torques)

    @property
    def G3(self) -> Array:
        return -solve_definite(self._gamma, self._free)

    def task(self, jacobian: Array, drift: Array) -> tuple[Array, Array, Array]:
        """Omega, Delta and Lambda in d(J v)/dt = Omega tau_partner + Delta tau_robot + Lambda."""
        robot, rows = self._robot, self._ours.rows
        from_wrenches = jacobian @ self._ours.response
        from_forces = solve_definite(robot.mass_matrix, jacobian.T).T  # J M^-1
        Omega = from_wrenches @ self.G1[rows]
        Delta = from_wrenches @ self.G2[rows] + from_forces[:, robot.base :]
        Lambda = from_wrenches @ self.G3[rows] - from_forces @ robot.bias + drift
        return Omega, Delta, Lambda

    def partners_share(self, jacobian: Array, torques: Array) -> Array:
        """Omega times the partner's torques, less those that only carry the partner's own body."""
        effort = torques - self._carrying_torques()
        wrenches = self._wrenches_against(self._theirs, self._theirs.from_torques @ effort)
        return jacobian @ (self._ours.response @ wrenches[self._ours.rows])

    def _carrying_torques(self) -> Array:
        """The partner's h - J^T f at the joints, for the least f on its feet to hold its base."""
        base, bias = self._partner.base, self._partner.bias
        on_base = self._support[:, :base]
        wrenches = on_base @ solve_definite(on_base.T @ on_base, bias[:base])
        return (bias - wrenches @ self._support)[base:]

    def _wrenches_against(self, side: _Side, accelerations: Array) -> Array:
        """-Gamma^-1 a: the f that cancels accelerations of one side's contacts."""
        stacked = np.zeros((len(self._gamma), *accelerations.shape[1:]))
        stacked[side.rows] = accelerations
        return -solve_definite(self._gamma, stacked)
