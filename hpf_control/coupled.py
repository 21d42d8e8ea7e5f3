"""Two floating agents who touch the world and each other (thesis ch. 8)."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from hpf_control.robot import Contact, Robot
from hpf_model.arrays import Array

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
        self._our_rows = np.r_[:shared, len(theirs) : count]
        gamma, free = _REDUNDANCY * np.eye(count), np.zeros((count, 1))
        inputs, responses = [], []
        for agent, jacobian, drift, rows in (
            (partner, theirs, their_drift, np.arange(len(theirs))),
            (robot, ours, our_drift, self._our_rows),
        ):
            factor = cho_factor(agent.mass_matrix, check_finite=False)
            response = cho_solve(factor, jacobian.T, check_finite=False)  # M^-1 J^T
            gamma[np.ix_(rows, rows)] += jacobian @ response
            free[rows, 0] += drift - agent.bias @ response
            inputs.append(np.zeros((count, len(agent.model.dofs))))
            inputs[-1][rows] = response[agent.base :].T
            responses.append(response)
        self._factor, self._response = factor, responses[1]
        solved = -np.linalg.solve(gamma, np.hstack([*inputs, free]))
        self.G1, self.G2, self.G3 = (
            solved[:, : inputs[0].shape[1]],
            solved[:, inputs[0].shape[1] : -1],
            solved[:, -1],
        )

    def task(self, jacobian: Array, drift: Array) -> tuple[Array, Array, Array]:
        """Omega, Delta and Lambda in d(J v)/dt = Omega tau_partner + Delta tau_robot + Lambda."""
        robot, rows, from_wrenches = self._robot, self._our_rows, jacobian @ self._response
        from_forces = cho_solve(self._factor, jacobian.T, check_finite=False).T
        return (
            from_wrenches @ self.G1[rows],
            from_wrenches @ self.G2[rows] + from_forces[:, robot.base :],
            from_wrenches @ self.G3[rows] - from_forces @ robot.bias + drift,
        )

    def partner_effort(self, torques: Array) -> Array:
        """The partner's torques, less those that only carry the partner's own body."""
        partner, support = self._partner, self._support
        on_base = support[:, : partner.base]
        wrenches = on_base @ np.linalg.solve(on_base.T @ on_base, partner.bias[: partner.base])
        return torques - (partner.bias - support.T @ wrenches)[partner.base :]


def _stacked(agent: Robot, contacts: Sequence[Contact]) -> tuple[Array, Array]:
    parts = [[part[: contact.size] for part in agent.jacobian(contact)] for contact in contacts]
    return np.vstack([part[0] for part in parts]), np.concatenate([part[1] for part in parts])
