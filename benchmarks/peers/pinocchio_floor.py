"""Pinocchio's bare forward kinematics and RNEA: the least that any solver must do."""

import numpy as np
import pinocchio as pin

from hpf_core import rotations
from hpf_core.arrays import Array
from hpf_dynamics import DynamicsSample
from hpf_kinematics import KinematicState
from hpf_model import SEGMENTS, Model


class PinocchioFloor:
    def __init__(self, model: Model) -> None:
        self.model = pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
        self.data = self.model.createData()
        self.rows = np.array(
            [self.model.joints[self.model.getJointId(n)].idx_v for n in model.dof_names]
        )
        self.frames = {name: self.model.getFrameId(name, pin.BODY) for name in SEGMENTS}

    def configuration(self, state: KinematicState) -> Array:
        step = np.zeros(self.model.nv)
        step[self.rows] = state.joint_positions
        q = pin.integrate(self.model, pin.neutral(self.model), step)
        q[:7] = *state.base_position, *state.base_orientation
        return q

    def inputs(self, sample: DynamicsSample) -> tuple[Array, Array, Array, Array]:
        """q, v, the acceleration that fits the segments', and the measured wrenches' torques."""
        model, data, state, motion = self.model, self.data, sample.state, sample.motion
        assert motion.linear_accelerations is not None and motion.angular_accelerations is not None
        q, v, world = self.configuration(state), np.zeros(model.nv), pin.LOCAL_WORLD_ALIGNED
        v[:6] = (state.base_twist.reshape(2, 3) @ rotations.to_matrix(q[3:7])).ravel()
        v[self.rows] = state.joint_velocities
        pin.computeJointJacobians(model, data, q)
        pin.forwardKinematics(model, data, q, v, 0 * v)
        jacobians = np.array(
            [pin.getFrameJacobian(model, data, f, world) for f in self.frames.values()]
        )
        drifts = [
            pin.getFrameClassicalAcceleration(model, data, f, world).vector
            for f in self.frames.values()
        ]
        wanted = np.hstack([motion.linear_accelerations, motion.angular_accelerations]) - drifts
        rows = np.vstack([jacobians[0, :3], *jacobians[:, 3:]])
        a = np.linalg.solve(rows, np.append(wanted[0, :3], wanted[:, 3:]))
        external = np.zeros(model.nv)
        for link, wrench in sample.wrenches.items():
            local = pin.getFrameJacobian(model, data, self.frames[link], pin.LOCAL)
            external += wrench @ local
        return q, v, a, external[self.rows]

    def place(self, q: Array) -> None:
        pin.framesForwardKinematics(self.model, self.data, q)

    def solve(self, inputs: tuple[Array, Array, Array, Array]) -> Array:
        return pin.rnea(self.model, self.data, *inputs[:3])[self.rows] - inputs[3]
