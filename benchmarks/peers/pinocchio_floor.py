"""Pinocchio's bare forward kinematics and RNEA: the least that any solver must do."""

from typing import NamedTuple

import numpy as np
import pinocchio as pin

from benchmarks.peers.conventions import ANGULAR, LINEAR
from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics import DynamicsSample
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model
from hpf_wearables import MotionSample

_BASE_POSE = slice(0, 7)  # of a configuration


class RneaInputs(NamedTuple):
    """In Pinocchio's order, with the base moving in its own axes."""

    q: Array
    v: Array
    a: Array
    external_torques: Array  # of the measured wrenches, in hpf's order


class PinocchioFloor:
    def __init__(self, model: Model) -> None:
        self.model = pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
        self.data = self.model.createData()
        joints = [self.model.joints[self.model.getJointId(name)] for name in model.dof_names]
        self.rows = np.array([joint.idx_v for joint in joints])
        self.frames = {name: self.model.getFrameId(name, pin.BODY) for name in SEGMENTS}

    def configuration(self, state: KinematicState) -> Array:
        step = np.zeros(self.model.nv)
        step[self.rows] = state.joint_positions
        q = pin.integrate(self.model, pin.neutral(self.model), step)
        q[_BASE_POSE] = *state.base_position, *state.base_orientation
        return q

    def inputs(self, sample: DynamicsSample) -> RneaInputs:
        q = self.configuration(sample.state)
        v = self._velocity(sample.state)
        pin.computeJointJacobians(self.model, self.data, q)
        pin.forwardKinematics(self.model, self.data, q, v, np.zeros_like(v))
        return RneaInputs(q, v, self._acceleration(sample.motion), self._external_torques(sample))

    def place(self, q: Array) -> None:
        pin.framesForwardKinematics(self.model, self.data, q)

    def solve(self, inputs: RneaInputs) -> Array:
        """The joint torques [N m], in the order of the model's `dof_names`."""
        q, v, a, external_torques = inputs
        return pin.rnea(self.model, self.data, q, v, a)[self.rows] - external_torques

    def _velocity(self, state: KinematicState) -> Array:
        B_R_W = rotations.to_matrix(state.base_orientation).T
        v = np.zeros(self.model.nv)
        v[LINEAR] = B_R_W @ state.base_twist[LINEAR]
        v[ANGULAR] = B_R_W @ state.base_twist[ANGULAR]
        v[self.rows] = state.joint_velocities
        return v

    def _acceleration(self, motion: MotionSample) -> Array:
        """Solves J a = measured - drift for the pelvis's origin and every segment's rotation."""
        assert motion.linear_accelerations is not None and motion.angular_accelerations is not None
        in_world = [
            (self.model, self.data, frame, pin.LOCAL_WORLD_ALIGNED)
            for frame in self.frames.values()
        ]
        jacobians = np.array([pin.getFrameJacobian(*frame) for frame in in_world])
        drifts = [pin.getFrameClassicalAcceleration(*frame).vector for frame in in_world]
        wanted = np.hstack([motion.linear_accelerations, motion.angular_accelerations]) - drifts
        pelvis = SEGMENTS.index("Pelvis")
        rows = np.vstack([jacobians[pelvis, LINEAR], *jacobians[:, ANGULAR]])
        return np.linalg.solve(rows, np.append(wanted[pelvis, LINEAR], wanted[:, ANGULAR]))

    def _external_torques(self, sample: DynamicsSample) -> Array:
        """The sum of J^T f over the measured wrenches."""
        torques = np.zeros(self.model.nv)
        for link, wrench in sample.wrenches.items():
            jacobian = pin.getFrameJacobian(self.model, self.data, self.frames[link], pin.LOCAL)
            torques += wrench @ jacobian
        return torques[self.rows]
