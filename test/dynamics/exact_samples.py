"""Exact measurements of random motions, with their torques by Pinocchio's Newton-Euler."""

import numpy as np
import pinocchio as pin
from oracle import BASE_COLUMNS, ORIENTATION, POSITION

from hpf_dynamics import DynamicsSample
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Skeleton, human_model
from hpf_wearables import MotionSample

MODELS = {dof: human_model(Skeleton.from_height(1.8), 80, dof=dof) for dof in (66, 48)}
ORACLES = {
    dof: pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
    for dof, model in MODELS.items()
}
BASE = slice(BASE_COLUMNS)


def exact_sample(dof, seed, pushed=("RightFoot",)):
    """A random state, its torques and its centre of mass. The left foot balances the base."""
    oracle = ORACLES[dof]
    data = oracle.createData()
    random = np.random.default_rng(seed)
    q = pin.integrate(oracle, pin.neutral(oracle), random.uniform(-1.2, 1.2, oracle.nv))
    far_away = pin.integrate(oracle, q, random.normal(0, 2, oracle.nv))
    q[POSITION] = far_away[POSITION]
    q[ORIENTATION] = far_away[ORIENTATION]
    v = random.normal(0, 1, oracle.nv)
    a = random.normal(0, 3, oracle.nv)
    forces = pin.rnea(oracle, data, q, v, a).copy()

    def jacobian(link):
        return pin.computeFrameJacobian(oracle, data, q, oracle.getFrameId(link), pin.LOCAL)

    wrenches = {link: random.normal(0, 50, 6) for link in pushed}
    forces -= sum(jacobian(link).T @ wrench for link, wrench in wrenches.items())
    wrenches["LeftFoot"] = np.linalg.solve(jacobian("LeftFoot").T[BASE], forces[BASE])
    forces -= jacobian("LeftFoot").T @ wrenches["LeftFoot"]

    motion = _motion(oracle, data, q, v, a)
    joints = [oracle.joints[oracle.getJointId(name)] for name in MODELS[dof].dof_names]
    columns = [joint.idx_v for joint in joints]
    state = KinematicState(
        time=0.0,
        base_position=q[POSITION],
        base_orientation=q[ORIENTATION],
        base_twist=np.append(motion.linear_velocities[0], motion.angular_velocities[0]),
        joint_positions=q[[joint.idx_q for joint in joints]],
        joint_velocities=v[columns],
        orientation_errors=np.zeros(len(SEGMENTS)),
        position_errors=np.zeros(len(SEGMENTS)),
    )
    sample = DynamicsSample(state, motion, wrenches)
    return sample, forces[columns], pin.centerOfMass(oracle, data, q)


def _motion(oracle, data, q, v, a):
    pin.forwardKinematics(oracle, data, q, v, a)
    pin.updateFramePlacements(oracle, data)
    frames = [oracle.getFrameId(name) for name in SEGMENTS]

    def linear_and_angular(read):
        rows = [read(oracle, data, frame, pin.LOCAL_WORLD_ALIGNED).vector for frame in frames]
        return np.hsplit(np.array(rows), 2)

    poses = np.array([pin.SE3ToXYZQUAT(data.oMf[frame]) for frame in frames])
    velocities = linear_and_angular(pin.getFrameVelocity)
    accelerations = linear_and_angular(pin.getFrameClassicalAcceleration)
    return MotionSample(0.0, poses[:, POSITION], poses[:, ORIENTATION], *velocities, *accelerations)
