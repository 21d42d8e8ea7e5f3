"""The true joint torques, from Pinocchio so that they owe nothing to hpf's estimator."""

from collections.abc import Mapping

import numpy as np
import pinocchio
from scipy.interpolate import BSpline

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_model.anatomy import FEET, HANDS
from hpf_model.model import Model
from hpf_wearables.synthetic.kinematics import JOINT_POSITIONS, FrameMotion

_FIRST_JOINT = 2  # in Pinocchio's list, after the universe and the free flyer
_BASE_DOFS = 6


def joint_torques(
    model: Model, path: BSpline, time: Array, links: Mapping[str, FrameMotion], wrenches: Array
) -> Array:
    """tau = M(q) dv + h(q, v) - sum J^T f [N m], shape (t, dofs), in the model's order.

    `wrenches` (t, 4, 6) act on FEET and HANDS, in world axes about each link's origin.
    """
    robot = pinocchio.buildModelFromXML(model.urdf, pinocchio.JointModelFreeFlyer())
    data = robot.createData()
    order = [model.dof_index(name) for name in list(robot.names)[_FIRST_JOINT:]]
    q, v, dv = (
        np.hstack([base, path(time, derivative)[:, JOINT_POSITIONS][:, order]])
        for derivative, base in enumerate(_free_flyer(links[model.root]))
    )
    # In a generated model, a link's frame is that of the joint that carries it.
    loaded = (*FEET, *HANDS)
    joints = [robot.frames[robot.getFrameId(name)].parentJoint for name in loaded]
    W_q_links = np.stack([links[name].orientation for name in loaded], axis=1)
    local_wrenches = rotations.rotate_wrench(rotations.inverse(W_q_links), wrenches)

    forces = pinocchio.StdVec_Force()
    forces.extend([pinocchio.Force.Zero()] * robot.njoints)
    torques = np.empty((len(time), len(order)))
    for frame in range(len(time)):
        for joint, wrench in zip(joints, local_wrenches[frame], strict=True):
            forces[joint] = pinocchio.Force(wrench)
        generalised = pinocchio.rnea(robot, data, q[frame], v[frame], dv[frame], forces)
        torques[frame, order] = generalised[_BASE_DOFS:]
    return torques


def _free_flyer(base: FrameMotion) -> tuple[Array, Array, Array]:
    """The base's pose, its twist in its own axes, and that twist's derivative R^T (a - w x v)."""
    v, w = base.linear_velocity, base.angular_velocity
    B_q_W = rotations.inverse(base.orientation)
    change = np.hstack([base.linear_acceleration - np.cross(w, v), base.angular_acceleration])
    return (
        np.hstack([base.position, base.orientation]),
        rotations.rotate_wrench(B_q_W, np.hstack([v, w])),
        rotations.rotate_wrench(B_q_W, change),
    )
