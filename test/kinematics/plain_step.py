"""One step of the dynamical inverse kinematics, stated plainly.

    minimise    |J x - r|^2 + damping |x|^2
    subject to  lower <= s + x <= upper  and  |x| <= speed dt,  for each joint

x moves the base and the joints s, r stacks the targets' errors, and J stacks their Jacobians. The
gain is taken as high, so the step removes all of the error. The targets are orientations.

hpf_kinematics/dynamical_steps.py finds the same x without stacking J, and mostly without a solver.
"""

import numpy as np
import osqp
from oracle import BASE_COLUMNS, Oracle
from scipy import sparse
from scipy.spatial.transform import Rotation


def plain_step(model, links, state, sample, damping):
    """The joint positions that follow `state`, when `links` are to turn as `sample` says."""
    oracle = Oracle(model)
    oracle.place(state.base_position, state.base_orientation, state.joint_positions)
    _, orientations = oracle.poses(links)
    turns = Rotation.from_quat(sample.orientations) * Rotation.from_quat(orientations).inv()
    r = turns.as_rotvec().ravel()
    J = np.vstack([oracle.angular_jacobian(link) for link in links])

    lower = np.array([joint.lower for joint in model.dofs])
    upper = np.array([joint.upper for joint in model.dofs])
    travel = np.array([joint.speed_limit for joint in model.dofs]) * (sample.time - state.time)
    least = np.maximum(lower - state.joint_positions, -travel)
    most = np.minimum(upper - state.joint_positions, travel)

    identity = np.eye(J.shape[1])
    joint_rows = identity[BASE_COLUMNS:]
    x = _solve_qp(J.T @ J + damping * identity, -J.T @ r, joint_rows, least, most)
    return state.joint_positions + joint_rows @ x


def _solve_qp(P, q, A, least, most):
    """Minimise x^T P x / 2 + q^T x, with least <= A x <= most."""
    settings = {"eps_abs": 1e-10, "eps_rel": 1e-10, "max_iter": 100_000, "verbose": False}
    problem = osqp.OSQP()
    problem.setup(sparse.csc_matrix(P), q, sparse.csc_matrix(A), least, most, **settings)
    return problem.solve(raise_error=True).x
