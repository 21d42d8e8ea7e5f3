"""Two floating agents who touch the world and each other (thesis ch. 8)."""

from collections.abc import Sequence

import numpy as np

from hpf_control.least_squares import solve_definite
from hpf_control.robot import Contact, Robot
from hpf_core.arrays import Array

_REDUNDANCY = 1e-9  # [1/kg] of damping, since redundant contacts make Gamma singular


class CoupledDynamics:
    """f = G1 tau_partner + G2 tau_robot + G3, at the agents' present states.

    f stacks, in world axes: the mutual wrenches on the robot, the world's on the partner, and the
    world's on the robot. A point has three rows and a plane six.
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
        self._partner, self._robot = partner, robot
        theirs, their_drift = _stacked(partner, [*(pair[0] for pair in mutual), *partner_contacts])
        ours, our_drift = _stacked(robot, [*(pair[1] for pair in mutual), *robot_contacts])
        shared = sum(pair[1].size for pair in mutual)
        self._support = theirs[shared:]
        theirs[:shared], their_drift[:shared] = -theirs[:shared], -their_drift[:shared]
        count = len(theirs) + len(ours) - shared
        self._our_rows = np.array([*range(shared), *range(len(theirs), count)])
        gamma, free = _REDUNDANCY * np.eye(count), np.zeros(count)
        inputs, responses = [], []
        for agent, jacobian, drift, rows in (
            (partner, theirs, their_drift, np.arange(len(theirs))),
            (robot, ours, our_drift, self._our_rows),
        ):
            response = solve_definite(agent.mass_matrix, jacobian.T)  # M^-1 J^T
            gamma[rows[:, None], rows] += jacobian @ response
            free[rows] += drift - agent.bias @ response
            inputs.append(np.zeros((count, len(agent.model.dofs))))
            inputs[-1][rows] = response[agent.base :].T
            responses.append(response)
        self._response = responses[1]
        self._gamma, self._inputs, self._free = gamma, inputs, free

    @property
    def G1(self) -> Array:
        return -solve_definite(self._gamma, self._inputs[0])

    @property
    def G2(self) -> Array:
        return -solve_definite(self._gamma, self._inputs[1])

    @property
    def G3(self) -> Array:
        return -solve_definite(self._gamma, self._free)

    def task(self, jacobian: Array, drift: Array) -> tuple[Array, Array, Array]:
        """Omega, Delta and Lambda in d(J v)/dt = Omega tau_partner + Delta tau_robot + Lambda."""
        robot, rows, from_wrenches = self._robot, self._our_rows, jacobian @ self._response
        from_forces = solve_definite(robot.mass_matrix, jacobian.T).T
        return (
            from_wrenches @ self.G1[rows],
            from_wrenches @ self.G2[rows] + from_forces[:, robot.base :],
            from_wrenches @ self.G3[rows] - from_forces @ robot.bias + drift,
        )

    def partners_share(self, jacobian: Array, torques: Array) -> Array:
        """Omega times the partner's torques, less those that only carry the partner's own body."""
        partner, support = self._partner, self._support
        on_base = support[:, : partner.base]
        carrying = on_base @ solve_definite(on_base.T @ on_base, partner.bias[: partner.base])
        effort = torques - (partner.bias - carrying @ support)[partner.base :]
        wrenches = -solve_definite(self._gamma, self._inputs[0] @ effort)
        return jacobian @ (self._response @ wrenches[self._our_rows])


def _stacked(agent: Robot, contacts: Sequence[Contact]) -> tuple[Array, Array]:
    parts = [[part[: contact.size] for part in agent.jacobian(contact)] for contact in contacts]
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])
