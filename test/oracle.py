"""Pinocchio as the judge of any hpf model."""

import numpy as np
import pinocchio as pin


class Oracle:
    """Kinematics by Pinocchio, in hpf's order of joints and with a floating base in world axes."""

    def __init__(self, model):
        self.model = pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
        self.data = self.model.createData()
        joints = [self.model.joints[self.model.getJointId(name)] for name in model.dof_names]
        self.columns = np.array([*range(6), *(joint.idx_v for joint in joints)])

    def place(self, position, orientation, joint_positions):
        step = np.zeros(self.model.nv)
        step[self.columns[6:]] = joint_positions
        self.q = pin.integrate(self.model, pin.neutral(self.model), step)
        self.q[:7] = [*position, *(orientation / np.linalg.norm(orientation))]
        pin.computeJointJacobians(self.model, self.data, self.q)
        pin.updateFramePlacements(self.model, self.data)
        return self

    def poses(self, links):
        """(positions, xyzw quaternions)"""
        rows = np.array([pin.SE3ToXYZQUAT(self.data.oMf[self._frame(link)]) for link in links])
        return rows[:, :3], rows[:, 3:]

    def jacobian(self, link):
        frame, world = self._frame(link), pin.LOCAL_WORLD_ALIGNED
        jacobian = pin.getFrameJacobian(self.model, self.data, frame, world)[:, self.columns]
        B_R_W = pin.Quaternion(self.q[3:7]).matrix().T
        jacobian[:, :6] = jacobian[:, :6] @ np.kron(np.eye(2), B_R_W)
        return jacobian

    def _frame(self, link):
        return self.model.getFrameId(link, pin.BODY)
