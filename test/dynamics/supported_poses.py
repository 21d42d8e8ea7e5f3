"""Still poses on seats, knees and hands, with their torques by Pinocchio's statics."""

import numpy as np
import pinocchio as pin
from dynamics.exact_samples import MODELS, ORACLES

from hpf_core import rotations
from hpf_core.arrays import GRAVITY
from hpf_dynamics import DynamicsSample
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS
from hpf_model.anatomy import FEET
from hpf_wearables import MotionSample

MODEL = MODELS[66]
WEIGHT = MODEL.mass * GRAVITY


def pose(pelvis=0, back=0, left=(0, 0, 0), right=None):
    """Degrees of forward lean and of L5/S1's flexion, then a leg's hip, knee and ankle about y."""
    angles = {"jL5S1_roty": back, "jLeftShoulder_rotx": -90, "jRightShoulder_rotx": 90}
    for side, leg in (("Left", left), ("Right", right or left)):
        angles |= {
            f"j{side}{joint}_roty": angle
            for joint, angle in zip(("Hip", "Knee", "Ankle"), leg, strict=True)
        }
    return np.radians([pelvis, *(angles.get(name, 0) for name in MODEL.dof_names)])


POSES = {
    "stand": pose(),
    "squat": pose(45, left=(-135, 120, -30)),
    "stoop": pose(50, 25, left=(-62, 0, 12)),
    "lunge": pose(5, left=(-80, 80, -5), right=(15, 60, -20)),
    "sit": pose(left=(-90, 90, 0)),
    "sit, bent over the feet": pose(45, 25, left=(-135, 105, -15)),
    "recline": pose(-30, left=(-60, 90, 0)),
    "kneel": pose(left=(0, 100, 20)),
    "kneel on the right": pose(left=(-90, 90, 0), right=(0, 100, -10)),
    "all fours": pose(80, left=(-80, 100, 20)),
    "lean": pose(55, left=(-35, 0, -20)),
    "lie": pose(-90),
}


def still(angles, time=0.0, wrenches=None):
    """The sample of a pose. Its pelvis is where the lowest joint is 5 cm above the floor."""
    orientation = rotations.exp(np.array([0.0, angles[0], 0.0]))
    poses = MODEL.link_poses(np.zeros(3), orientation, angles[1:])
    positions, orientations = (
        np.array([poses[name][part] for name in SEGMENTS]) for part in (0, 1)
    )
    positions[:, 2] += 0.05 - positions[:, 2].min()
    rest = np.zeros((len(SEGMENTS), 3))
    no_errors = np.zeros(len(SEGMENTS))
    state = KinematicState(
        time,
        positions[0],
        orientation,
        np.zeros(6),
        angles[1:],
        0 * angles[1:],
        no_errors,
        no_errors,
    )
    motion = MotionSample(time, positions, orientations, rest, rest, rest, rest)
    return DynamicsSample(state, motion, wrenches or {})


def held_by(link, angles, foot_loads):
    """The shoes' wrenches for `foot_loads` [N], and the torques when `link` bears the rest."""
    sample = still(angles)
    oracle = ORACLES[66]
    data = oracle.createData()
    joints = [oracle.joints[oracle.getJointId(name)] for name in MODEL.dof_names]
    q = pin.neutral(oracle)
    q[:7] = *sample.state.base_position, *sample.state.base_orientation
    q[[joint.idx_q for joint in joints]] = angles[1:]

    def jacobian(name):
        return pin.computeFrameJacobian(oracle, data, q, oracle.getFrameId(name), pin.LOCAL)

    shoes = {}
    for foot, load in zip(FEET, foot_loads, strict=True):
        foot_q_W = rotations.inverse(sample.motion.orientations[SEGMENTS.index(foot)])
        shoes[foot] = rotations.rotate_wrench(foot_q_W, np.array([0, 0, load, 0, -0.05 * load, 0]))
    forces = pin.computeGeneralizedGravity(oracle, data, q).copy()
    forces -= sum(jacobian(foot).T @ wrench for foot, wrench in shoes.items())
    forces -= jacobian(link).T @ np.linalg.solve(jacobian(link).T[:6], forces[:6])
    return shoes, forces[[joint.idx_v for joint in joints]]
