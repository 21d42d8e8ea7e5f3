"""Pinocchio as the judge of any hpf model."""

import numpy as np
import pinocchio as pin

BASE_COLUMNS = 6
POSITION, ORIENTATION = slice(0, 3), slice(3, 7)  # of a pose, and of a configuration
ANGULAR = slice(3, 6)  # of a twist


class Oracle:
    """Kinematics by Pinocchio, in hpf's order of joints and with a floating base in world axes."""

    def __init__(self, model):
        self.model = pin.buildModelFromXML(model.urdf, pin.JointModelFreeFlyer())
        self.data = self.model.createData()
        joints = [self.model.joints[self.model.getJointId(name)] for name in model.dof_names]
        self.columns = np.array([*range(BASE_COLUMNS), *(joint.idx_v for joint in joints)])
        self.q = pin.neutral(self.model)

    def place(self, position, orientation, joint_positions):
        step = np.zeros(self.model.nv)
        step[self.columns[BASE_COLUMNS:]] = joint_positions
        self.q = pin.integrate(self.model, pin.neutral(self.model), step)
        self.q[POSITION] = position
        self.q[ORIENTATION] = orientation / np.linalg.norm(orientation)
        pin.computeJointJacobians(self.model, self.data, self.q)
        pin.updateFramePlacements(self.model, self.data)
        return self

    def poses(self, links):
        """(positions, xyzw quaternions)"""
        rows = np.array([pin.SE3ToXYZQUAT(self.data.oMf[self._frame(link)]) for link in links])
        return rows[:, POSITION], rows[:, ORIENTATION]

    def jacobian(self, link):
        world = pin.LOCAL_WORLD_ALIGNED
        jacobian = pin.getFrameJacobian(self.model, self.data, self._frame(link), world)
        jacobian = jacobian[:, self.columns]
        B_R_W = pin.Quaternion(self.q[ORIENTATION]).matrix().T
        jacobian[:, :BASE_COLUMNS] = jacobian[:, :BASE_COLUMNS] @ np.kron(np.eye(2), B_R_W)
        return jacobian

    def angular_jacobian(self, link):
        return self.jacobian(link)[ANGULAR]

    def _frame(self, link):
        return self.model.getFrameId(link, pin.BODY)
